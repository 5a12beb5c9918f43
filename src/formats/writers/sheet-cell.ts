export type CellValue = string | number | null | undefined;

export const roundedTo = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** A workbook's cell, typed as text or a number, so that none is a formula. */
export function sheetCell(
  value: CellValue,
  decimals = 0,
): { type: unknown; value: string | number; format?: string } | null {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string') return { type: String, value: value.replace(/\p{Cc}/gu, ' ') };
  return {
    type: Number,
    value: roundedTo(value, decimals),
    format: `#,##0${decimals > 0 ? '.' : ''}${'0'.repeat(decimals)}`,
  };
}
