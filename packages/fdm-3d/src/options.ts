export type DgsOptions = Readonly<{
  grid: 'staggered' | 'collocated';
  outflow: 'parabolic' | 'developed';
  order: 1 | 2;
  relaxation: 'auto' | 'point' | 'plane';
  cycling: 'fixed' | 'adaptive';
}>;

/** The collocated grid's one-sided differences are of first order, whatever is asked for. */
export const orderOf = ({ grid, order }: DgsOptions) => (grid === 'collocated' ? 1 : order);
