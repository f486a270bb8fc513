// Small square matrices, one row and column for each dimension.

export type Matrix = number[][];

export interface Inverse {
  inverse: Matrix;
  condition: number;
}

export function matrix(size: number, cell: (i: number, j: number) => number): Matrix {
  const rows: Matrix = [];
  for (let i = 0; i < size; i++) {
    const row: number[] = [];
    for (let j = 0; j < size; j++) row.push(cell(i, j));
    rows.push(row);
  }
  return rows;
}

export const identity = (size: number): Matrix => matrix(size, (i, j) => (i === j ? 1 : 0));

export const transposed = (a: Matrix): Matrix => matrix(a.length, (i, j) => a[j][i]);

/** A row vector times a matrix. */
export function applied(row: number[], a: Matrix): number[] {
  const sums = [];
  for (let j = 0; j < row.length; j++) {
    let sum = 0;
    for (let k = 0; k < row.length; k++) sum += row[k] * a[k][j];
    sums.push(sum);
  }
  return sums;
}

export const product = (a: Matrix, b: Matrix): Matrix => a.map((row) => applied(row, b));

export interface Eigen {
  /** In no particular order. */
  values: number[];
  /** One row for each value. */
  vectors: Matrix;
}

/** The eigenvalues and eigenvectors of a symmetric matrix, by Jacobi's rotations. */
export function eigen(symmetric: Matrix): Eigen {
  const size = symmetric.length;
  const a = symmetric.map((row) => [...row]);
  const vectors = identity(size);
  for (let sweep = 0, settled = false; sweep < 40 && !settled; sweep++) {
    settled = true;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        if (!(Math.abs(a[p][q]) > 1e-16 * Math.sqrt(Math.abs(a[p][p] * a[q][q])))) continue;
        settled = false;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const cos = Math.cos(angle);
        const sin = Math.sin(angle);
        for (const rows of [a, vectors]) {
          for (let k = 0; k < size; k++) {
            const first = rows[p][k];
            rows[p][k] = cos * first - sin * rows[q][k];
            rows[q][k] = sin * first + cos * rows[q][k];
          }
        }
        for (const row of a) {
          const first = row[p];
          row[p] = cos * first - sin * row[q];
          row[q] = sin * first + cos * row[q];
        }
        a[p][q] = a[q][p] = 0;
      }
    }
  }
  return { values: a.map((row, k) => row[k]), vectors };
}

/** The inverse and condition number of a symmetric matrix. Only its `rank` largest eigenvalues count. */
export function invert(symmetric: Matrix, rank = symmetric.length): Inverse {
  const { values, vectors } = eigen(symmetric);
  const least = [...values].sort((x, y) => y - x)[Math.min(rank, values.length) - 1];
  const divided = vectors.map((row, k) =>
    row.map((value) => (values[k] < least ? 0 : value / values[k])),
  );
  return {
    inverse: product(transposed(vectors), divided),
    condition: least > 0 ? Math.max(...values) / least : Number.POSITIVE_INFINITY,
  };
}
