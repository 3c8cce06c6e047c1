const plain = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** A sentence that offers the known name nearest to a wrong one, with a leading space; empty if none is near. */
export function suggestion(wrong: string, known: Iterable<string>): string {
  const wanted = plain(wrong);
  let best = { name: '', distance: Math.max(2, wanted.length / 3) + 0.01 };
  for (const name of known) {
    const candidate = plain(name);
    const edits = editDistance(wanted, candidate);
    // "ender3" is near "creality_ender3", however long the maker's name.
    const distance = wanted.length > 3 && candidate.includes(wanted) ? Math.min(edits, 1 + edits / 100) : edits;
    if (distance < best.distance) best = { name, distance };
  }
  return best.name && ` Did you mean "${best.name}"?`;
}
