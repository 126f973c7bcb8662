// The grid of editor groups, as the commands vscode.getEditorLayout and vscode.setEditorLayout describe it.

interface Group {
  /** Pixels when read. When written, it is only a share of its neighbours' sum. */
  size?: number;
  /** They run across their parent's direction. */
  groups?: Group[];
}

export interface EditorLayout {
  /** 0 for columns, 1 for rows. */
  orientation: number;
  groups: Group[];
}

export type Edge = 'right' | 'bottom';

const ORIENTATIONS: Record<Edge, number> = { right: 0, bottom: 1 };

const sum = (groups: Group[]): number => groups.reduce((total, { size = 1 }) => total + size, 0);

export const groupCount = ({ groups }: Group): number =>
  groups?.reduce((count, group) => count + groupCount(group), 0) ?? 1;

/** The most groups that stand side by side. */
export function columnCount({ orientation, groups }: EditorLayout): number {
  const counts = groups.map(({ groups }) => (groups ? columnCount({ orientation: 1 - orientation, groups }) : 1));
  return orientation === ORIENTATIONS.right ? counts.reduce((a, b) => a + b) : Math.max(...counts);
}

/** Adds a group along a whole edge. It is the last in VS Code's order, so every editor stays in its group. */
export function withGroupAt(edge: Edge, { orientation, groups }: EditorLayout): EditorLayout {
  if (groups.length === 1 && groups[0].groups) {
    return withGroupAt(edge, { orientation: 1 - orientation, groups: groups[0].groups });
  }
  const others = orientation === ORIENTATIONS[edge] || groups.length === 1 ? groups : [{ size: 1, groups }];
  return { orientation: ORIENTATIONS[edge], groups: [...others, { size: sum(others) / 3 }] };
}

export interface Extent {
  size: number;
  /** With the groups that it shares the room with. */
  total: number;
  /** Changes the layout that it was found in. The others keep their proportions. */
  resize(size: number): void;
}

/** The width or height of the group with the 1-based number `column`, if it is still the last along that edge. */
export function extentOf(column: number, edge: Edge, { orientation, groups }: EditorLayout): Extent | undefined {
  for (const group of groups) {
    if (column > groupCount(group)) column -= groupCount(group);
    else if (group.groups) return extentOf(column, edge, { orientation: 1 - orientation, groups: group.groups });
    else if (orientation !== ORIENTATIONS[edge] || groups.length === 1 || group !== groups.at(-1)) return undefined;
    else {
      const [size, total] = [sum([group]), sum(groups)];
      const resize = (wanted: number): void => {
        for (const each of groups) {
          each.size = each === group ? wanted : (sum([each]) * (total - wanted)) / (total - size);
        }
      };
      return { size, total, resize };
    }
  }
  return undefined;
}

/**
 * Whether a group has been maximized since `before`, which VS Code tells no extension. The layout then gives a hidden
 * group its old size, and a hidden column none, whereas any other change of the total scales them all.
 */
export function showsMaximized(now: Omit<Extent, 'resize'>, before: Omit<Extent, 'resize'>): boolean {
  const isUnscaled = (size: number, old: number): boolean =>
    size === old && Math.abs((old * now.total) / before.total - old) > 2;
  const others = now.total - now.size;
  return others === 0 || isUnscaled(now.size, before.size) || isUnscaled(others, before.total - before.size);
}
