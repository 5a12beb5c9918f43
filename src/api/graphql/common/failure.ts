import { createUnionType, Float, ObjectType, type ClassType } from 'type-graphql';
import { InputError, type InputProblem } from '../../../planning/input-error.js';
import { NULLABLE, Text, Typed, Whole } from './fields.js';

const MOST_LISTED_PROBLEMS = 200;

@ObjectType({ description: 'One thing wrong with an input.' })
export class Problem {
  @Text('Stable, such as UNKNOWN_KEY, INVALID_VALUE, DUPLICATE_ID, NOT_FOUND or CONFLICT.') code!: string;
  @Text('A sentence that names the cause.') message!: string;
  @Text('Path of the field at fault.', NULLABLE) field?: string;
  @Text('Id of the site or duct at fault.', NULLABLE) featureId?: string;
  @Typed(() => [Float], 'Where that feature is, as [x, y] in the coordinates of the input.', NULLABLE)
  location?: number[];
}

@ObjectType({ description: 'An expected failure. Nothing was stored.' })
export class Failure {
  @Text('The code of the first problem.') code: string;
  @Text('The first problems, one on each line.') message: string;
  @Typed(() => [Problem], `The first ${MOST_LISTED_PROBLEMS} problems.`) problems: readonly InputProblem[];
  @Whole('How many problems there are.') problemCount: number;

  constructor(error: InputError) {
    this.code = error.code;
    this.message = error.message;
    this.problems = error.problems.slice(0, MOST_LISTED_PROBLEMS);
    this.problemCount = error.problems.length;
  }
}

@ObjectType({ description: 'Something was deleted.' })
export class Deletion {
  @Text('Its id.') id: string;

  constructor({ id }: { id: string }) {
    this.id = id;
  }
}

/** The union that a mutation returns. The schema's guard turns an InputError into the Failure. */
export function resultOf(name: string, type: () => ClassType): object {
  return createUnionType({
    name: `${name}Result`,
    description: `A ${name}, or why there is none.`,
    types: () => [type(), Failure] as const,
  });
}

export const DeletionResult = resultOf('Deletion', () => Deletion);
