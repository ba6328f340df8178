// Moves between the cells of a table of fields, as a spreadsheet does.

/**
 * Does nothing at the table's edge, or outside a table.
 * @param {Element} field
 * @param {boolean} isUpwards
 */
export function focusNextRow(field, isUpwards) {
  const cell = field.closest("td, .times-row > div");
  const row = cell?.parentElement;
  if (!cell || !row) return;
  const next = isUpwards ? row.previousElementSibling : row.nextElementSibling;
  const below = next?.children[[...row.children].indexOf(cell)]?.querySelector("input[type=text]");
  if (below instanceof HTMLElement) below.focus();
}
