import { stringify } from 'csv-stringify/sync';
import writeXlsxFile from 'write-excel-file/node';
import { billTotal } from '../../planning/plan/bill.js';
import type { BillItem } from '../../planning/plan/plan.js';

const COLUMNS = ['category', 'item', 'quantity', 'unit', 'unitCost', 'cost'] as const;

/** Data only, with no total row. The byte-order mark makes Excel read it as UTF-8. */
export function writeBillCsv(bill: readonly BillItem[], attribution: string | null): string {
  const rows = bill.map((line) => ({ ...line, source: attribution }));
  return stringify(rows, {
    bom: true,
    header: true,
    escape_formulas: true,
    columns: [...COLUMNS, ...(attribution ? ['source'] : [])],
  });
}

/** Every cell is typed as text or a number, so none is a formula. */
export function writeBillXlsx(bill: readonly BillItem[], attribution: string | null): Promise<Buffer> {
  const cell = (value: string | number): object =>
    typeof value === 'number'
      ? { type: Number, value, format: '#,##0.00' }
      : { type: String, value: value.replace(/\p{Cc}/gu, ' ') };
  const bold = (value: string | number): object => ({ ...cell(value), fontWeight: 'bold' });
  const rows = [
    COLUMNS.map(bold),
    ...bill.map((line) => COLUMNS.map((column) => cell(line[column]))),
    [bold('Total'), null, null, null, null, bold(billTotal(bill))],
    ...(attribution ? [[cell(attribution)]] : []),
  ];
  return writeXlsxFile(rows, {
    sheet: 'Bill of materials',
    columns: [18, 32, 14, 8, 14, 16].map((width) => ({ width })),
  }).toBuffer();
}
