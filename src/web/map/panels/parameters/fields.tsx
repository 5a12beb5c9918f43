// The inputs of the form that the server describes. While it is edited, a number is held as the text typed.
import type { FragmentOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql } from '../../../common/graphql';
import { NUMBER_LIST_PATTERN, numbersIn, words } from '../../format';

export const FIELD = graphql(`
  fragment Field on ParameterField {
    path
    label
    unit
    isMoney
    help
    kind
    choices
    section
    switchPath
    value
    defaultValue
    columns {
      path
      label
      unit
      isMoney
      help
    }
  }
`);

export type Field = FragmentOf<typeof FIELD>;
type Row = Record<string, string | number>;

interface Props {
  field: Field;
  value: unknown;
  currency: string | null;
  onChange: (value: unknown) => void;
}

/** What was typed, as the API takes it. */
export function parsed({ kind }: Field, typed: unknown): unknown {
  if (kind === 'NUMBER_LIST' && typeof typed === 'string') return numbersIn(typed);
  if (typed === '' || typed === null) return null;
  if (kind === 'TABLE')
    return (typed as Row[]).map((row) =>
      Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, Number(cell)])),
    );
  return kind.endsWith('NUMBER') ? Number(typed) : typed;
}

export const isSame = (one: unknown, other: unknown): boolean =>
  JSON.stringify(one) === JSON.stringify(other);

function titleOf(
  { label, unit, isMoney }: Pick<Field, 'label' | 'unit' | 'isMoney'>,
  currency: string | null,
): string {
  return [label, [isMoney && currency, unit].filter(Boolean).join(' ')].filter(Boolean).join(', ');
}

const choiceWords = (choice: string): string => (/^[A-Z_]{4,}$/.test(choice) ? words(choice) : choice);

function defaultWords({ kind, defaultValue }: Field): string {
  if (kind === 'FLAG' || kind === 'SWITCH') return defaultValue ? 'on' : 'off';
  if (defaultValue === null || isSame(defaultValue, [])) return 'none';
  if (kind === 'NUMBER_LIST') return (defaultValue as number[]).join(' ');
  return kind === 'TABLE'
    ? `${(defaultValue as Row[]).length} rows`
    : choiceWords(`${defaultValue as string | number}`);
}

function Table({ field, value, currency, onChange }: Props): ReactNode {
  const { label, columns } = field;
  const rows = (value ?? []) as Row[];
  const replace = (next: Row[]): void =>
    onChange(next.length === 0 && field.defaultValue === null ? null : next);
  return (
    <>
      <table aria-label={label} className="list">
        <caption>{label}</caption>
        <thead>
          <tr>
            {columns.map((column) => (
              <td key={column.path} title={column.help}>
                {titleOf(column, currency)}
              </td>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {columns.map(({ path, label: name }) => (
                <td key={path}>
                  <input
                    type="number"
                    step="any"
                    required
                    aria-label={`${label} ${index + 1}: ${name}`}
                    value={row[path]}
                    onChange={({ target }) => replace(rows.with(index, { ...row, [path]: target.value }))}
                  />
                </td>
              ))}
              <td>
                <button
                  type="button"
                  aria-label={`Remove row ${index + 1}`}
                  onClick={() => replace(rows.toSpliced(index, 1))}
                >
                  ×
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <button
        type="button"
        className="link"
        onClick={() => replace([...rows, Object.fromEntries(columns.map(({ path }) => [path, '']))])}
      >
        Add a row
      </button>
    </>
  );
}

function Input({ field: { kind, choices }, value, onChange }: Props): ReactNode {
  if (kind === 'FLAG')
    return (
      <input type="checkbox" checked={Boolean(value)} onChange={({ target }) => onChange(target.checked)} />
    );
  if (kind === 'SWITCH')
    return (
      <input
        type="checkbox"
        checked={value !== null}
        onChange={({ target }) => onChange(target.checked ? {} : null)}
      />
    );
  const text = Array.isArray(value) ? value.join(' ') : ((value ?? '') as string);
  if (kind === 'NUMBER_LIST')
    return (
      <input
        value={text}
        pattern={NUMBER_LIST_PATTERN}
        title="Numbers with spaces between"
        onChange={({ target }) => onChange(target.value)}
      />
    );
  if (kind === 'CHOICE')
    return (
      <select value={text} onChange={({ target }) => onChange(target.value)}>
        {text === '' && <option />}
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {choiceWords(choice)}
          </option>
        ))}
      </select>
    );
  return (
    <input
      type={kind === 'TEXT' ? 'text' : 'number'}
      step={kind === 'WHOLE_NUMBER' ? 1 : 'any'}
      value={text}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

export function FieldRow(props: Props): ReactNode {
  const { field, value, currency, onChange } = props;
  return (
    <div className="field">
      {field.kind === 'TABLE' ? (
        <Table {...props} />
      ) : (
        <label>
          {titleOf(field, currency)} <Input {...props} />
        </label>
      )}
      <small>
        {field.help} Default: {defaultWords(field)}.{' '}
        {!isSame(parsed(field, value), field.defaultValue) && (
          <button type="button" className="link" onClick={() => onChange(field.defaultValue)}>
            Reset
          </button>
        )}
      </small>
    </div>
  );
}
