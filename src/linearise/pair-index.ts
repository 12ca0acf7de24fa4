/** Up to this many atoms a table is used, which is several times faster than a Map. */
const TABLE_ATOMS = 4096;

/** The column of each unordered pair of atoms. */
export class PairIndex {
  /** Holds column + 1, so that untouched memory means "none". */
  private readonly table: Int32Array | undefined;
  private readonly maps: (Map<number, number> | undefined)[] = [];

  constructor(private readonly atoms: number) {
    if (atoms <= TABLE_ATOMS) this.table = new Int32Array(atoms * atoms);
    else this.maps = new Array(atoms).fill(undefined);
  }

  /** −1 where the pair has no column. */
  get(a: number, b: number): number {
    if (this.table) return this.table[a * this.atoms + b] - 1;
    return this.maps[Math.min(a, b)]?.get(Math.max(a, b)) ?? -1;
  }

  set(a: number, b: number, column: number): void {
    if (this.table) this.table[a * this.atoms + b] = this.table[b * this.atoms + a] = column + 1;
    else (this.maps[Math.min(a, b)] ??= new Map()).set(Math.max(a, b), column);
  }
}
