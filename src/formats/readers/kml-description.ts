// GIS tools that export KML often keep a feature's fields only in the HTML of its balloon.
import { DOMParser } from '@xmldom/xmldom';

const LONGEST_KEY = 60;

function plainText(html: string): string {
  const bare = html.replace(/<[^>]*>/g, ' ');
  const decoded = bare.includes('&')
    ? new DOMParser({ onError() {} }).parseFromString(`<p>${bare.replaceAll('<', '&lt;')}</p>`, 'text/html')
        .documentElement?.textContent
    : bare;
  return (decoded ?? '').replace(/\s+/g, ' ').trim();
}

/** The cells of each row that holds no further table. */
function tableRows(html: string): { cells: string[]; isHeader: boolean }[] {
  return html
    .split(/<tr\b[^>]*>/i)
    .slice(1)
    .flatMap((rest) => {
      const [row] = rest.split(/<\/tr|<\/table/i);
      if (/<table/i.test(row)) return [];
      return [
        {
          cells: row
            .split(/<t[dh]\b[^>]*>/i)
            .slice(1)
            .map(plainText),
          isHeader: !/<td/i.test(row),
        },
      ];
    });
}

/** From a table of names and values, a header over one row, or lines of "name: value". The rest stays a description. */
export function describedFields(description: string): Record<string, string> {
  const html = description.replace(/<(script|style|head)\b.*?<\/\1>/gis, '');
  const rows = tableRows(html).filter(({ cells }) => cells.length > 1);
  if (
    rows.length === 2 &&
    rows[0].cells.length === rows[1].cells.length &&
    (rows[0].cells.length > 2 || (rows[0].isHeader && !/value/i.test(rows[0].cells[1])))
  )
    return Object.fromEntries(rows[0].cells.map((name, column) => [name, rows[1].cells[column]]));
  const pairs = rows
    .filter(({ cells, isHeader }) => cells.length === 2 && !isHeader)
    .map(({ cells: [name, value] }) => [name.replace(/\s*:$/, ''), value]);
  if (pairs.length > 0 && rows.every(({ cells }) => cells.length === 2))
    return Object.fromEntries(pairs) as Record<string, string>;
  const lines = html
    .split(/<br\s*\/?>|<\/(?:p|div|li)>|\n/i)
    .map(plainText)
    .filter(Boolean);
  const named = lines
    .map((line) => /^([^:=]+?)\s*[:=](?!\/\/)\s*(.*)$/.exec(line))
    .filter((match) => match && match[1].length <= LONGEST_KEY);
  const fields =
    named.length > 1
      ? (Object.fromEntries(named.map((match) => [match?.[1], match?.[2]])) as Record<string, string>)
      : {};
  return named.length > 1 && named.length === lines.length
    ? fields
    : { ...fields, description: lines.join('\n') };
}
