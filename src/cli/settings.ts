import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import type { ServerSettings } from '../api/server.js';
import type { BackendSettings } from '../jobs/backend.js';
import { SetupError } from '../store/database/database.js';
import type { DatabaseLocation } from '../store/database/open.js';

const MOST_DEFAULT_SLOTS = 4;
const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

function wholeSetting(name: string, fallback: number, least: number, most = 1_000_000): number {
  const text = process.env[name]?.trim();
  if (!text) return fallback;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new SetupError(`${name} must be a whole number from ${least} to ${most}, but is "${text}".`);
}

export function threadMemoryMb(): number {
  return wholeSetting('FIWI_THREAD_MEMORY_MB', 3072, 16);
}

export function databaseLocation(): DatabaseLocation {
  return {
    databaseUrl: process.env.DATABASE_URL || undefined,
    dataDir: process.env.FIWI_DATA_DIR || '.fiwi',
  };
}

/** For commands that would find nothing in a new database, as when they are run from the wrong folder. */
export function existingDatabase(): DatabaseLocation {
  const location = databaseLocation();
  if (location.databaseUrl || existsSync(join(location.dataDir, 'postgres'))) return location;
  throw new SetupError(
    `There is no database in ${resolve(location.dataDir)}. Set FIWI_DATA_DIR or DATABASE_URL.`,
  );
}

export function logLevel(): string | undefined {
  const level = process.env.FIWI_LOG_LEVEL?.trim().toLowerCase();
  if (!level || LOG_LEVELS.includes(level)) return level || undefined;
  throw new SetupError(`FIWI_LOG_LEVEL must be one of ${LOG_LEVELS.join(', ')}, but is "${level}".`);
}

export function backendSettings(): BackendSettings {
  return {
    jobSlots: wholeSetting('FIWI_JOB_SLOTS', Math.min(MOST_DEFAULT_SLOTS, availableParallelism()), 0, 256),
    threadMemoryMb: threadMemoryMb(),
    mostWaitingJobs: wholeSetting('FIWI_MAX_QUEUED_JOBS', 500, 1),
    mostSolveSeconds: wholeSetting('FIWI_MAX_SOLVE_SECONDS', 3600, 1, 60_000),
  };
}

function originIn(name: string, written: string): string {
  const text = written.replace(/\/$/, '');
  if (/^https?:\/\/[^/?#@*]+$/i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new SetupError(`${name} must be like https://fiwi.example.com, with no path, but is "${text}".`);
}

function publicUrl(): string | undefined {
  const text = process.env.FIWI_PUBLIC_URL?.trim();
  return text ? originIn('FIWI_PUBLIC_URL', text) : undefined;
}

function allowedOrigins(): string[] {
  const texts = process.env.FIWI_ALLOWED_ORIGINS?.split(/[\s,]+/).filter(Boolean) ?? [];
  return texts.map((text) => originIn('Each of FIWI_ALLOWED_ORIGINS', text));
}

function baseMap(): ServerSettings['baseMap'] {
  const tilesUrl = process.env.FIWI_BASE_MAP_URL?.trim();
  if (!tilesUrl) return undefined;
  if (/^https?:\/\/.*\{z\}/i.test(tilesUrl))
    return { tilesUrl, attribution: process.env.FIWI_BASE_MAP_ATTRIBUTION ?? '' };
  throw new SetupError('FIWI_BASE_MAP_URL must be the address of raster tiles, with {z}, {x} and {y}.');
}

export function serverSettings(): ServerSettings {
  return {
    host: process.env.HOST || '127.0.0.1',
    port: wholeSetting('PORT', 4000, 0, 65_535),
    publicUrl: publicUrl(),
    allowedOrigins: allowedOrigins(),
    baseMap: baseMap(),
  };
}
