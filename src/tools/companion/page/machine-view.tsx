/**
 * The machine between two steps: the nesting of frames, labels and handlers with their values, and the store.
 *
 * @module
 */
import type { VNode } from 'preact';
import type { Cell, Level, MemoryView, MemoryWindow, Snapshot, StoreView } from '../protocol.js';

function Cells({ cells, label }: { readonly cells: readonly Cell[]; readonly label: string }): VNode {
  return (
    <table class="cells" aria-label={label}>
      <tbody>
        {cells.map(({ name, type, value, changed }) => (
          <tr class={changed ? 'changed' : undefined}>
            <th scope="row">{name}</th>
            <td class="type">{type}</td>
            <td>{value}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Nested({
  levels,
  next,
}: {
  readonly levels: readonly Level[];
  readonly next?: string;
}): VNode | null {
  const [level, ...inner] = levels;
  if (level === undefined) return null;
  const { kind, arity, title, locals, operands } = level;
  const isInnermost = inner.length === 0;
  return (
    <div class={`level ${kind}`}>
      {kind !== 'top' && (
        <div class="level-head">
          <span class="level-kind">
            {level.name}
            <sub>{arity}</sub>
          </span>
          <span>{title}</span>
          {locals.map(({ name, type, value, changed }) => (
            <span class={changed ? 'local changed' : 'local'} title={`a local of type ${type}`}>
              <span class="name">{name}</span> = {value}
            </span>
          ))}
        </div>
      )}
      {(operands.length > 0 || (isInnermost && next !== undefined)) && (
        <div class="operands">
          {operands.map((operand) => (
            <span class="value">{operand}</span>
          ))}
          {isInnermost && next !== undefined && <span class="next-instr">{next}</span>}
        </div>
      )}
      <Nested levels={inner} next={next} />
    </div>
  );
}

export function Nesting({
  snapshot: { nesting, hiddenLevels, next },
}: {
  readonly snapshot: Snapshot;
}): VNode {
  const isEmpty =
    next === undefined && nesting.every(({ kind, operands }) => kind === 'top' && operands.length === 0);
  return (
    <section aria-label="Stack">
      <h2>Stack</h2>
      {hiddenLevels > 0 && <p class="aside">{`inside ${hiddenLevels} more frames, labels and handlers`}</p>}
      {isEmpty ? <p class="aside">empty</p> : <Nested levels={nesting} next={next?.instr} />}
    </section>
  );
}

const ROW = 8;

export const hex = (n: number, digits: number): string => n.toString(16).padStart(digits, '0');
export const glyph = (byte: number): string =>
  byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·';

interface MemoryProps {
  readonly memory: MemoryView;
  onLook(window: MemoryWindow): void;
}

function Memory({ memory: { name, address, pages, offset, bytes, written }, onLook }: MemoryProps): VNode {
  const starts = Array.from({ length: Math.ceil(bytes.length / ROW) }, (_, row) => row * ROW);
  const isWritten = (at: number) => written !== undefined && at >= written.start && at < written.end;
  return (
    <section aria-label={`Memory ${name}`}>
      <h2>
        Memory <code>{name}</code>
        <span class="aside">{pages === 1 ? '1 page' : `${pages} pages`}</span>
        <input
          aria-label={`First address shown of memory ${name}`}
          placeholder="go to address"
          size={12}
          onChange={({ currentTarget }) => {
            const wanted = Number(currentTarget.value);
            if (Number.isSafeInteger(wanted) && wanted >= 0) onLook({ address, offset: wanted });
          }}
        />
      </h2>
      <pre class="dump" tabIndex={0}>
        {starts.map((start) => {
          const row = [...bytes.subarray(start, start + ROW)];
          return (
            <div>
              <span class="comment">{hex(offset + start, 6)} </span>
              {row.map((byte, i) => (
                <>
                  {' '}
                  <span class={isWritten(offset + start + i) ? 'changed' : byte === 0 ? 'paren' : undefined}>
                    {hex(byte, 2)}
                  </span>
                </>
              ))}
              <span class="string">{`  ${row.map(glyph).join('')}`}</span>
            </div>
          );
        })}
      </pre>
    </section>
  );
}

export function Store({ store, onLook }: { readonly store: StoreView } & Pick<MemoryProps, 'onLook'>): VNode {
  const listed = (title: string, cells: readonly Cell[]) =>
    cells.length > 0 && (
      <section>
        <h2>{title}</h2>
        <Cells cells={cells} label={title} />
      </section>
    );
  return (
    <>
      {listed('Globals', store.globals)}
      {store.memories.map((memory) => (
        <Memory key={memory.address} memory={memory} onLook={onLook} />
      ))}
      {listed('Tables', store.tables)}
      {listed('Heap', store.heap)}
    </>
  );
}
