import { InvalidArgumentError, type Command } from 'commander';

export const EXIT_BAD_INPUT = 1;
export const EXIT_NO_PLAN = 2;

export function numberOption(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export function portOption(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('It must be from 0 to 65535.');
  return Number(text);
}

export function withClientFlags(command: Command): Command {
  return command
    .option('--url <address>', 'the server (default: loopback and PORT)')
    .option('--token <token>', 'an access token (default: FIWI_TOKEN)');
}
