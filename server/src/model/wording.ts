/** "1 state", "16,384 states". */
export function counted(count: number | bigint, singular: string, plural = `${singular}s`): string {
  return `${figure(count)} ${Number(count) === 1 ? singular : plural}`;
}

/** A count with thousands separators, or in scientific notation where it is too long to read. */
export function figure(count: number | bigint): string {
  const digits = count.toString();
  if (digits.length <= 15) return digits.replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits[0]}.${digits.slice(1, 3)}e${digits.length - 1}`;
}

/** "a, b and c", with the tail of a long list cut to a count. */
export function listed(items: readonly string[], most = 6): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function shortened(text: string, most: number): string {
  return text.length <= most ? text : `${[...text].slice(0, most - 1).join('')}…`;
}

export function quoted(name: string): string {
  return `'${shortened(name, 60)}'`;
}
