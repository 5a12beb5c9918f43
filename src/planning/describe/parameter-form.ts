// The parameters as a form, made from their schema.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { DECLARATIONS } from '../models/declarations.js';
import { parametersSchema, withDefaults } from '../scenario-schema.js';
import type { Parameters, WrittenParameters } from '../scenario/parameters/index.js';
import type { ModelName } from '../scenario/scenario.js';
import { unwrapped } from '../schema-problems.js';
import { fieldWords, type FieldWords } from './field-words.js';

export const FIELD_KINDS = ['NUMBER', 'WHOLE_NUMBER', 'FLAG', 'CHOICE', 'TEXT', 'TABLE'] as const;

export interface FormField extends FieldWords {
  path: string;
  help: string;
  kind: (typeof FIELD_KINDS)[number];
  choices: string[];
  least: number | null;
  most: number | null;
  canBeEmpty: boolean;
  /** Of a TABLE. */
  columns: FormField[];
}

export interface ParameterField extends FormField {
  section: string;
  value: unknown;
  defaultValue: unknown;
  isDefault: boolean;
}

/** Prices come first in a form, whatever their group. */
const PRICES = 'Prices';
const SECTIONS: Record<string, string | undefined> = {
  '': 'Traffic',
  wcn: 'Stations',
  pon: 'Fiber',
  radio: 'Radio',
  'radio.propagation': 'Path loss',
  'radio.antenna': 'Antennas',
  construction: 'Construction',
};

function kindOf(schema: z.core.$ZodType): FormField['kind'] {
  if (schema instanceof z.ZodNumber) return schema.format === 'safeint' ? 'WHOLE_NUMBER' : 'NUMBER';
  if (schema instanceof z.ZodBoolean) return 'FLAG';
  if (schema instanceof z.ZodEnum) return 'CHOICE';
  return schema instanceof z.ZodArray ? 'TABLE' : 'TEXT';
}

function fieldsOf(group: z.ZodObject, prefix = ''): FormField[] {
  return (Object.entries(group.shape) as [string, z.ZodType][]).flatMap(([key, schema]) => {
    const [path, inner] = [prefix + key, unwrapped(schema)];
    if (inner instanceof z.ZodObject) return fieldsOf(inner, `${path}.`);
    const row = inner instanceof z.ZodArray ? unwrapped(inner.element) : null;
    const absent = schema.safeParse(undefined);
    return {
      path,
      ...fieldWords(path),
      help: schema.description ?? '',
      kind: kindOf(inner),
      choices: inner instanceof z.ZodEnum ? (inner.options as string[]) : [],
      least: inner instanceof z.ZodNumber ? inner.minValue : null,
      most: inner instanceof z.ZodNumber ? inner.maxValue : null,
      canBeEmpty: (absent.success && absent.data === undefined) || schema.safeParse(null).success,
      columns: row instanceof z.ZodObject ? fieldsOf(row) : [],
    };
  });
}

const valueAt = (parameters: object, path: string): unknown =>
  path
    .split('.')
    .reduce<unknown>((group, key) => (group as Record<string, unknown> | undefined)?.[key], parameters) ??
  null;

/** The optical class sets the defaults of two others. */
function defaultsBeside({ pon }: Parameters): Parameters {
  const defaults = withDefaults();
  const byClass = withDefaults({ pon: { opticalClass: pon.opticalClass } }).pon;
  return { ...defaults, pon: { ...byClass, opticalClass: defaults.pon.opticalClass } };
}

/** Of every model. */
export const PARAMETER_PATHS = fieldsOf(parametersSchema).map(({ path }) => path);

/** The paths of those that differ from their defaults. */
export function changedParameters(values: Parameters): string[] {
  const usual = defaultsBeside(values);
  return PARAMETER_PATHS.filter((path) => !isDeepStrictEqual(valueAt(values, path), valueAt(usual, path)));
}

/** Every parameter that the model reads. */
export function parameterForm(model: ModelName, written: WrittenParameters = {}): ParameterField[] {
  const { own, sharedGroups } = DECLARATIONS[model];
  const groups: readonly string[] = ['growthRatio', ...(own ? [own.key] : []), ...sharedGroups];
  const values = withDefaults(written);
  const usual = defaultsBeside(values);
  const fields = fieldsOf(parametersSchema);
  const form = groups
    .flatMap((group) => fields.filter(({ path }) => path.split('.')[0] === group))
    .map((field): ParameterField => {
      const [value, defaultValue] = [valueAt(values, field.path), valueAt(usual, field.path)];
      const group = field.path.split('.').slice(0, -1).join('.');
      const isPrice = [field, ...field.columns].some(({ isMoney }) => isMoney);
      return {
        ...field,
        section: isPrice ? PRICES : (SECTIONS[group] ?? fieldWords(group).label),
        value,
        defaultValue,
        isDefault: isDeepStrictEqual(value, defaultValue),
      };
    });
  return [
    ...form.filter(({ section }) => section === PRICES),
    ...form.filter(({ section }) => section !== PRICES),
  ];
}
