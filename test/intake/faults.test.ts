import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { filesIn, inboxRig, stl, type Tree, write, zip } from './support.js';

/** Every call that changes the disk is a step, and the test decides which steps fail. */
const disk = vi.hoisted(() => ({ step: (): void => {}, otherFileSystem: '' }));

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  const stepped =
    (call: (...given: never[]) => Promise<unknown>) =>
    async (...given: never[]) => {
      disk.step();
      return call(...given);
    };
  const halfWritten =
    (call: (...given: never[]) => Promise<unknown>, target: number) =>
    async (...given: never[]) => {
      disk.step();
      await call(...given);
      try {
        disk.step();
      } catch (error) {
        await real.truncate(given[target], 3);
        throw error;
      }
    };
  return {
    ...real,
    mkdir: stepped(real.mkdir),
    mkdtemp: stepped(real.mkdtemp),
    rm: stepped(real.rm),
    rmdir: stepped(real.rmdir),
    writeFile: halfWritten(real.writeFile, 0),
    copyFile: halfWritten(real.copyFile, 1),
    open: async (path: string, flags?: string) => {
      if (flags === 'w') disk.step();
      // Nothing here loses the page cache, so flushing would only cost time.
      return Object.assign(await real.open(path, flags), { sync: async () => {} });
    },
    rename: stepped(async (from: string, to: string) => {
      const [one, other] = [from, to].map((path) => String(path).startsWith(disk.otherFileSystem));
      if (one !== other) throw Object.assign(new Error('cross-device link'), { code: 'EXDEV' });
      await real.rename(from, to);
    }),
  };
});

const stories: Record<string, { before?: Tree; drop: Tree; orders: object[] }> = {
  'a partly refused folder that follows an order': {
    before: { 'job/a.stl': stl(1) },
    drop: { 'job/kit.zip': zip({ 'b.stl': stl(2) }), 'job/bad.stl': 'junk', 'job/order.csv': 'file,qty\na,3' },
    orders: [{ 'a.stl': 3, 'kit.zip/b.stl': 1 }],
  },
  'loose files with a sheet': {
    drop: { 'a.stl': stl(3), 'letter.pdf': 'Dear', 'order.csv': 'file,qty\na,3' },
    orders: [{ 'a.stl': 3 }],
  },
};

const [folder, loose] = Object.keys(stories);
const cases = [
  ['is killed', folder, 'another'],
  ['is killed', loose, 'one'],
  ['finds the disk full', folder, 'another'],
];

test.each(cases)('when it %s at any step of %s, with the inbox on %s file system', async (fault, story, system) => {
  const { before = {}, drop, orders } = stories[story];
  let failAt = 0;
  for (let hasFailed = true; hasFailed; failAt++) {
    const rig = inboxRig();
    Object.assign(disk, { step: () => {}, otherFileSystem: system === 'one' ? '' : rig.folder });
    await rig.drop(before);
    write(rig.folder, drop);
    let steps = 0;
    // After a kill nothing more happens. A full disk fails one step, and lets the clean-up after it run.
    disk.step = () => {
      if (fault === 'is killed' ? steps++ >= failAt : steps++ === failAt) {
        throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
      }
    };
    await rig.pass();
    hasFailed = steps > failAt;
    disk.step = () => {};
    if (fault === 'is killed') await rig.restart();
    await rig.pass(60);

    const at = `step ${failAt}`;
    expect(rig.orders(), at).toEqual(orders);
    const kept = ['accepted', 'rejected'].flatMap((stage) =>
      filesIn(join(rig.keepFolder, stage)).map((name) => ({
        name: name.replace(/^[^/]+\//, ''),
        content: readFileSync(join(rig.keepFolder, stage, name)),
      })),
    );
    for (const [name, content] of Object.entries({ ...before, ...drop })) {
      expect(
        kept.filter((file) => file.name === name),
        at,
      ).toEqual([{ name, content: Buffer.from(content) }]);
    }
    const reasons = kept.filter(({ name }) => /(bad.stl|letter.pdf).reason.txt$/.test(name));
    expect(
      reasons.map(({ content }) => String(content)),
      at,
    ).toEqual([expect.stringMatching(/is not a/)]);
    await rig.restart();
    await rig.inbox.scan();
    expect([readdirSync(rig.folder), filesIn(join(rig.keepFolder, 'intake/taking')), rig.orders()], at).toEqual([
      [],
      [],
      orders,
    ]);
  }
  expect(failAt).toBeGreaterThan(15);
});
