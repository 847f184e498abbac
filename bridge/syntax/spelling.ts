// How near two names are.

/** The least number of letters to add, drop, replace or swap with a neighbour, to make one of the other. */
export function distance(first: string, second: string): number {
  const rows = [Array.from({ length: second.length + 1 }, (_, column) => column)];
  const cost = (line: number, column: number): number => rows[line]?.[column] ?? Number.POSITIVE_INFINITY;
  for (let line = 1; line <= first.length; line++) {
    const row = [line];
    rows.push(row);
    for (let column = 1; column <= second.length; column++) {
      const replaced = cost(line - 1, column - 1) + (first[line - 1] === second[column - 1] ? 0 : 1);
      const isSwap = first[line - 1] === second[column - 2] && first[line - 2] === second[column - 1];
      const others = [
        cost(line - 1, column),
        cost(line, column - 1),
        isSwap ? cost(line - 2, column - 2) : replaced,
      ];
      row.push(Math.min(replaced, Math.min(...others) + 1));
    }
  }
  return cost(first.length, second.length);
}
