/**
 * A row of tabs, which the arrow keys move along.
 *
 * @module
 */
import type { ComponentChildren, VNode } from 'preact';

interface Props {
  readonly label: string;
  readonly titles: readonly ComponentChildren[];
  readonly selected: number;
  onSelect(index: number): void;
}

export function Tabs({ label, titles, selected, onSelect }: Props): VNode {
  function move(key: string, row: HTMLElement): void {
    const by = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? titles.length - 1 : undefined;
    if (by === undefined) return;
    const index = (selected + by) % titles.length;
    row.querySelectorAll('button')[index]?.focus();
    onSelect(index);
  }
  return (
    <div
      class="tabs"
      role="tablist"
      aria-label={label}
      onKeyDown={(event) => move(event.key, event.currentTarget)}
    >
      {titles.map((title, index) => (
        <button
          role="tab"
          aria-selected={index === selected}
          tabIndex={index === selected ? 0 : -1}
          onClick={() => onSelect(index)}
        >
          {title}
        </button>
      ))}
    </div>
  );
}
