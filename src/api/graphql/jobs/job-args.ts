import { ArgsType, InputType } from 'type-graphql';
import { InputError } from '../../../planning/input-error.js';
import type { EngineName } from '../../../planning/plan/plan.js';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../../../planning/settings.js';
import { Engine } from '../common/enums.js';
import { Flag, NULLABLE, Real, Text, Typed, Whole } from '../common/fields.js';
import { VersionRef } from '../scenarios/version-ref.js';

const MOST_WAIT_SECONDS = 280;

@ArgsType()
export class WaitArgs {
  @Real(`Answer when the work has ended, or after this many seconds, up to ${MOST_WAIT_SECONDS}.`, {
    defaultValue: 0,
  })
  waitSeconds!: number;
}

export function waitSecondsOf({ waitSeconds }: WaitArgs): number {
  if (waitSeconds >= 0 && waitSeconds <= MOST_WAIT_SECONDS) return waitSeconds;
  const message = `waitSeconds must be from 0 to ${MOST_WAIT_SECONDS}, but is ${waitSeconds}.`;
  throw new InputError({ code: 'INVALID_VALUE', field: 'waitSeconds', message });
}

@InputType()
export class SearchInput extends VersionRef {
  @Typed(() => Engine, "The MILP solver. The default is the model's own.", NULLABLE)
  engine?: EngineName | null;
  @Whole('Fixes the random choices. The default is 1.', NULLABLE) seed?: number | null;
  @Real(
    `For each solve, in seconds. The default is ${DEFAULT_TIME_LIMIT_SECONDS}, unless the input says otherwise.`,
    NULLABLE,
  )
  timeLimitSeconds?: number | null;
  @Flag(
    'Start from no stored plan, so that the result depends on the version and the settings alone.',
    NULLABLE,
  )
  fresh?: boolean | null;
}

@InputType()
export class MethodInput extends SearchInput {
  @Text('A method of the model, such as "sequential". The default is its best.', NULLABLE) method?:
    string | null;
}
