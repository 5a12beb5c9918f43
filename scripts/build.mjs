// Installs and builds whatever is missing or stale. It needs nothing but Node and npm.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));
const STAMPS = 'node_modules/.cache/fiwi';

function filesUnder(path) {
  if (!existsSync(path)) return [];
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

function run(command, args, env = {}) {
  // Standard output stays clean for `npm pack --json` and for programs that read `npm start`.
  const options = { stdio: ['ignore', 2, 2], env: { ...process.env, ...env } };
  const { status } = spawnSync(command, args, {
    ...options,
    shell: command === 'npm' && process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

function step(name, inputs, output, work) {
  const hash = createHash('sha256');
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const [stamp, digest] = [join(STAMPS, name.replaceAll(' ', '-')), hash.digest('hex')];
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(`${name}...`);
  rmSync(stamp, { force: true });
  work();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, digest);
}

// As the `prepare` script, this runs right after npm's own install.
step('Installing packages', filesUnder('package-lock.json'), 'node_modules/typescript', () => {
  if (!process.argv.includes('--installed'))
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error']);
});

step('Generating the database client', ['prisma/schema.prisma'], 'src/store/generated', () => {
  // `generate` does not use Prisma's schema engine, but would download it unless told where one is.
  const env = {
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: '1',
    PRISMA_HIDE_UPDATE_MESSAGE: '1',
  };
  run(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--no-hints'], env);
});

const isPage = (file) => file.startsWith(join('src', 'web') + sep);
step(
  'Compiling',
  ['tsconfig.json', ...filesUnder('src').filter((file) => !isPage(file))],
  'dist/cli/main.js',
  () => {
    for (const name of existsSync('dist') ? readdirSync('dist') : []) {
      if (name !== 'web') rmSync(join('dist', name), { recursive: true });
    }
    run(process.execPath, ['node_modules/typescript/bin/tsc']);
    chmodSync('dist/cli/main.js', 0o755);
  },
);

step('Typing the queries of the pages', ['schema.graphql'], 'src/web/common/schema.d.ts', () => {
  run(process.execPath, [
    'node_modules/gql.tada/bin/cli.js',
    'generate',
    'output',
    '-c',
    'src/web/tsconfig.json',
  ]);
});

const pageInputs = [
  'vite.config.js',
  ...filesUnder('package-lock.json'),
  ...filesUnder('src/web'),
  ...filesUnder('examples/queries'),
];
step('Bundling the pages', pageInputs, 'dist/web', () => {
  run(process.execPath, ['node_modules/vite/bin/vite.js', 'build', '--logLevel', 'error']);
});
