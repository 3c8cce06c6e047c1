/** A file with its path below what was dropped or chosen. Folders' names can say a material or a colour. */
export interface Picked {
  path: string;
  file: File;
}

/** What systems and version control leave in folders. */
const HIDDEN = /(^|\/)\./;

/** The files of a file input, which may have been given a folder. */
export function chosenFiles(files: Iterable<File>): Picked[] {
  return [...files]
    .filter((file) => !HIDDEN.test(file.webkitRelativePath))
    .map((file) => ({ path: file.webkitRelativePath || file.name, file }));
}

/** The files of a drop, with those in its folders. Call it during the event: afterwards the browser hides them. */
export async function droppedFiles({ items }: DataTransfer): Promise<Picked[]> {
  const found = [...items].map((item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    return entry ? filesOf(entry) : chosenFiles(file ? [file] : []);
  });
  return (await Promise.all(found)).flat();
}

async function filesOf(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.replace(/^\//, ''), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const picked: Picked[] = [];
  // A folder is read in batches, until one is empty.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return picked;
    for (const inner of batch) if (!HIDDEN.test(inner.name)) picked.push(...(await filesOf(inner)));
  }
}
