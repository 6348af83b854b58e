/**
 * The bytes of a module: each range with the grammar that reads it, and a dump around the one that is chosen.
 *
 * @module
 */
import type { VNode } from 'preact';
import type { Dump, TreeRow } from '../protocol.js';
import { glyph, hex } from './machine-view.js';
import { backend, useAnswer } from './remote.js';
import { RuleCard } from './rule-card.js';
import { TreePanel, useTree } from './tree-view.js';
import type { TreeProps } from './tree-view.js';

const ROW = 8;

interface DumpProps {
  readonly dump: Dump;
  readonly row: TreeRow;
  onByte(offset: number): void;
}

/** The keyboard reaches a byte by the tree, or by its offset. */
function HexDump({ dump: { offset, bytes, length }, row: { range, holds, rule }, onByte }: DumpProps): VNode {
  const { start = 0, end = 0 } = range ?? {};
  const digits = Math.max(2, length.toString(16).length);
  const starts = Array.from({ length: Math.ceil(bytes.length / ROW) }, (_, row) => offset + row * ROW);
  const extent =
    end - start === 1
      ? `byte 0x${hex(start, 2)}`
      : `bytes 0x${hex(start, 2)} to 0x${hex(end - 1, 2)}, ${end - start} in all`;
  return (
    <section class="hex" aria-label="Dump">
      <p class="aside" role="status">
        {end > start ? `${rule}: ${extent}` : `${rule}: no bytes, at 0x${hex(start, 2)}`}
      </p>
      <div>
        {starts.map((first) => (
          <pre>
            <span class="comment">{hex(first, digits)} </span>
            {Array.from(bytes.subarray(first - offset, first - offset + ROW), (byte, i) => (
              <span
                class={first + i >= start && first + i < end ? `byte ${holds ? 'chosen' : 'faulty'}` : 'byte'}
                title={`0x${hex(first + i, 2)}: ${glyph(byte)}`}
                onClick={() => onByte(first + i)}
              >
                {hex(byte, 2)}
              </span>
            ))}
          </pre>
        ))}
      </div>
    </section>
  );
}

export function BytesPanel(props: TreeProps): VNode {
  const { project, focus } = props;
  const browser = useTree('bytes', props);
  const { chosen, move } = browser;
  const dump = useAnswer(
    async () => chosen?.range && backend().dump(project, focus, chosen.range.start),
    [chosen],
  );
  const goTo = (offset: number) =>
    Number.isSafeInteger(offset) && offset >= 0 && move({ kind: 'byte', offset });
  return (
    <TreePanel
      label="Bytes"
      browser={browser}
      before={({ range }) => <span class="comment">{`0x${hex(range?.start ?? 0, 2)} `}</span>}
      after={({ hex: first, isOpen }) => first && !isOpen && <span class="number">{`${first} `}</span>}
      above={dump && chosen && <HexDump dump={dump} row={chosen} onByte={goTo} />}
      dock={
        <div class="dock">
          <section aria-label="Grammar" tabIndex={0}>
            <RuleCard name={chosen?.rule ?? ''} />
          </section>
        </div>
      }
    >
      <input
        aria-label="Go to the byte at this offset"
        placeholder="offset: 0x1c"
        size={10}
        onChange={({ currentTarget }) => goTo(Number(currentTarget.value))}
      />
    </TreePanel>
  );
}
