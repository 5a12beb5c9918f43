// Short forms of @Field that cannot be used without a description.
import 'reflect-metadata';
import { GraphQLScalarType } from 'graphql';
import { Field, Float, GraphQLISODateTime, ID, Int, registerEnumType, type ClassType } from 'type-graphql';

export type TypeThunk = NonNullable<Parameters<typeof Field>[0]>;
type Decorator = PropertyDecorator & MethodDecorator;

export const NULLABLE = { nullable: true };

export function Typed(
  type: TypeThunk,
  description: string,
  options: { nullable?: boolean; defaultValue?: unknown; name?: string; deprecationReason?: string } = {},
): Decorator {
  return Field(type, { description, ...options });
}

const scalar =
  (type: TypeThunk) =>
  (description: string, options?: Parameters<typeof Typed>[2]): Decorator =>
    Typed(type, description, options);

export const Id = scalar(() => ID);
export const Text = scalar(() => String);
export const Real = scalar(() => Float);
export const Whole = scalar(() => Int);
export const Flag = scalar(() => Boolean);
export const Time = scalar(() => GraphQLISODateTime);

export const GeoJson = new GraphQLScalarType({
  name: 'GeoJSON',
  description:
    'A GeoJSON geometry in WGS 84 longitude and latitude, or in metres for the coordinate system "local".',
});

const enums = new Map<string, object>();

/** The enum with these values. The first call for them names it. */
export function enumOf(values: readonly string[], name?: string, description?: string): object {
  const known = enums.get(values.join());
  if (known) return known;
  if (!name) throw new Error(`No GraphQL enum is registered for ${values.join()}.`);
  const members = Object.fromEntries(
    values.map((value) => [value.toUpperCase().replaceAll('-', '_'), value]),
  );
  registerEnumType(members, { name, description });
  enums.set(values.join(), members);
  return members;
}

/** Declares a method with one decorated parameter as a field. */
export function addMethod(
  target: ClassType,
  key: string,
  field: MethodDecorator,
  parameter: (target: object, key: string, index: number) => void,
  method: (this: never, argument: never) => unknown,
): void {
  const prototype = target.prototype;
  const descriptor = { value: method };
  Object.defineProperty(prototype, key, descriptor);
  parameter(prototype, key, 0);
  field(prototype, key, descriptor);
}
