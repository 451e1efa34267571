import { escapeMarkup } from '../../formats/basics/markup.js';

/** The first row is the heading. */
export function htmlTable([heading, ...rows]: string[][], kind: 'list' | 'numbers'): string {
  const line = (cells: string[], tag: string) =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join('')}</tr>`;
  return `<table class="${kind}">${line(heading, 'th')}\n${rows.map((row) => line(row, 'td')).join('\n')}</table>`;
}
