// Kernels as they appear in applications: images, particles, solvers, text.
// The labels are model-labelled.
// RUN: %python %root/test/support/corpus.py lint %s
// RUN: %python %root/test/support/corpus.py run %s
#include "corpus.h"
#include <float.h>
#include <math.h>
#include <stdint.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
typedef struct {
  double x, y, z;
} vec3;
typedef struct {
  int rows, cols;
  double *data;
} matrix;
typedef struct {
  int count;
  double mean, m2;
} moments;
typedef double lanes __attribute__((vector_size(16), aligned(8)));
struct flags {
  unsigned seen : 4, kind : 4;
};
#define AT(m, i, j) (m)->data[(i) * (m)->cols + (j)]
static vec3 cross(vec3 a, vec3 b) {
  return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z,
                a.x * b.y - a.y * b.x};
}
static void observe(moments *m, double x) {
  double d = x - m->mean;
  m->mean += d / ++m->count;
  m->m2 += d * (x - m->mean);
}
static void decay(double t, const double *y, double *dy) {
  dy[0] = y[1];
  dy[1] = -t * y[0];
}

void no_warn_blur(double *out, const double *in, int w, int h) {
#pragma cobra fork for
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++) {
      double s = 0;
      int k = 0;
      for (int v = y - 1; v <= y + 1; v++)
        for (int u = x - 1; u <= x + 1; u++)
          if (u >= 0 && u < w && v >= 0 && v < h)
            s += in[v * w + u], k++;
      out[y * w + x] = s / k;
    }
}
void no_warn_nearest_centre(int *label, double *best, const double *x,
                            const double *c, int n, int k) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    best[i] = DBL_MAX;
    for (int j = 0; j < k; j++) {
      double d = fabs(x[i] - c[j]);
      if (d < best[i]) {
        best[i] = d;
        label[i] = j;
      }
    }
  }
}
void no_warn_normals(vec3 *out, const vec3 *v, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    out[i] = cross(v[i], v[i + 1]);
    double len =
        sqrt(out[i].x * out[i].x + out[i].y * out[i].y + out[i].z * out[i].z);
    out[i].x /= len;
    out[i].y /= len;
    out[i].z /= len;
  }
}
void no_warn_matrix_struct(matrix *c, const matrix *a) {
#pragma cobra fork for
  for (int i = 0; i < c->rows; i++)
    for (int j = 0; j < c->cols; j++) {
      AT(c, i, j) = 0;
      for (int k = 0; k < a->cols; k++)
        AT(c, i, j) += AT(a, i, k) * AT(a, k, j);
    }
}
void no_warn_moments(moments *m, const double *x, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    memset(&m[i], 0, sizeof m[i]);
    for (int j = 0; j < n; j++)
      observe(&m[i], x[i * n + j]);
  }
}
void no_warn_ensemble(double *end, const double *start, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    double y[2] = {start[i], 0}, dy[2];
    for (double t = 0; t < 1; t += 0.125) {
      decay(t, y, dy);
      for (int k = 0; k < 2; k++)
        y[k] += 0.125 * dy[k];
    }
    end[i] = y[0];
  }
}
void no_warn_edit_distance(int *out, const char *s, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    int row[9];
    for (int j = 0; j < 9; j++)
      row[j] = j;
    for (int a = 0; a < 8; a++) {
      int diagonal = row[0]++;
      for (int b = 1; b <= 8; b++) {
        int up = row[b];
        row[b] =
            MIN(MIN(up, row[b - 1]) + 1, diagonal + (s[i + a] != s[b - 1]));
        diagonal = up;
      }
    }
    out[i] = row[8];
  }
}
void no_warn_block_hashes(uint32_t *h, const char *s, size_t blocks) {
#pragma cobra fork for
  for (size_t b = 0; b < blocks; b++) {
    h[b] = 2166136261u;
    for (size_t k = 8 * b; k < 8 * b + 8; k++)
      h[b] = (h[b] ^ s[k]) * 16777619u;
  }
}
void no_warn_chunk_with_a_remainder(double *y, const double *x, int n,
                                    int chunk) {
#pragma cobra fork for
  for (int low = 0; low < n; low += chunk) {
    int high = MIN(low + chunk, n);
    for (int j = low; j < high; j++)
      y[j] = x[j];
    for (int j = low; j < high; j++)
      y[j] *= y[j];
  }
}
void no_warn_three_components(double *f, const double *x, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    f[3 * i] = f[3 * i + 1] = f[3 * i + 2] = 0;
    for (int j = 0; j < n; j++)
      for (int d = 0; d < 3; d++)
        f[3 * i + d] += x[3 * j + d] - x[3 * i + d];
  }
}
void no_warn_tridiagonal(double *x, const double *d, int systems, int n) {
#pragma cobra fork for
  for (int s = 0; s < systems; s++) {
    double c[n], *u = x + s * n;
    c[0] = 0.25;
    u[0] = d[s * n] / 4;
    for (int j = 1; j < n; j++) {
      c[j] = 1 / (4 - c[j - 1]);
      u[j] = (d[s * n + j] - u[j - 1]) * c[j];
    }
    for (int j = n - 2; j >= 0; j--)
      u[j] -= c[j] * u[j + 1];
  }
}
void no_warn_column_major(double *y, const double *a, int n, int ld) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    for (int r = 0; r < n; r++)
      y[r + i * ld] = 0;
    for (int k = 0; k < n; k++)
      for (int r = 0; r < n; r++)
        y[r + i * ld] += a[r + k * ld] * a[k + i * ld];
  }
}
void no_warn_sieve_segment(char *composite, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    char *s = composite + 64 * i;
    memset(s, 0, 64);
    for (int p = 2; p < 12; p++)
      for (int k = (p - 64 * i % p) % p; k < 64; k += p)
        s[k] = 1;
  }
}
void no_warn_vector_type(lanes *z, const lanes *x, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    z[i] = x[i];
    z[i] *= x[i];
  }
}
void no_warn_bit_mask(uint32_t *mask, const double *x, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    mask[i] = 0;
    for (int b = 0; b < 32; b++)
      mask[i] |= (uint32_t)(x[32 * i + b] > 2) << b;
  }
}
double no_warn_solver_step(double *x, double *r, const double *p, double alpha,
                           int n) {
  double norm = 0;
#pragma cobra fork for preserve(x[i], r[i]) reduction(+ : norm)
  for (int i = 0; i < n; i++) {
    x[i] += alpha * p[i];
    r[i] -= alpha * p[i];
    norm += r[i] * r[i];
  }
  return norm;
}
void no_warn_nested_loops(int n, double c[n][n], double a[n][n]) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    double s = 0;
#pragma cobra fork for reduction(+ : s)
    for (int j = 0; j < n; j++)
      s += a[i][j];
#pragma cobra fork for
    for (int j = 0; j < n; j++)
      c[i][j] = a[i][j] / s;
  }
}
void no_warn_life(int n, int next[n][n], int old[n][n]) {
#pragma cobra fork for collapse(2)
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      int alive = -(old[i][j] & 1);
      for (int k = 0; k < 9; k++)
        alive += old[(i + k / 3 + n - 1) % n][(j + k % 3 + n - 1) % n] & 1;
      next[i][j] = alive == 3 || (alive == 2 && old[i][j] & 1);
    }
}
void no_warn_collatz(int *steps, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    long v = i + 1;
    for (steps[i] = 0; v != 1; steps[i]++)
      v = v % 2 ? 3 * v + 1 : v / 2;
  }
}
void no_warn_early_continue(double *y, const double *x, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    if (x[i] < 2) {
      y[i] = 0;
      continue;
    }
    y[i] = x[i];
    y[i] -= floor(y[i]);
  }
}

void warn_neighbouring_bit_field(struct flags *f) {
#pragma cobra fork
  {
    f->seen = 0;
    f->kind++;
  }
}
void warn_third_component_not_cleared(double *f, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    f[3 * i] = f[3 * i + 1] = 0;
    for (int d = 0; d < 3; d++)
      f[3 * i + d] += 1;
  }
}
void warn_first_field_cleared(moments *m, double x) {
#pragma cobra fork
  {
    memset(m, 0, sizeof m->count);
    m->count++;
    m->mean += x;
  }
}
void warn_cleared_after_the_first_round(double *y, int n) {
#pragma cobra fork
  {
    for (int k = 0; k < 2; k++) {
      if (k)
        for (int j = 0; j < n; j++)
          y[j + n] = 0;
      for (int j = 0; j < n; j++)
        y[j + k * n] += 1;
    }
  }
}
void warn_reads_ahead_of_the_writes(double *y, int n) {
#pragma cobra fork
  {
    for (int j = 0; j < n; j++)
      y[j] = j ? y[n - 1 - j] + 1 : 0;
  }
}
void warn_reads_behind_going_down(double *y, int n) {
#pragma cobra fork
  {
    for (int j = n - 1; j > 0; j--)
      y[j] = y[j - 1];
  }
}
void warn_stride_changes(matrix *m) {
#pragma cobra fork
  {
    matrix v = *m;
    AT(&v, 1, 0) = 0;
    v.cols++;
    AT(&v, 1, 0) += 1;
  }
}
void warn_index_is_overwritten(int *a, int *k) {
#pragma cobra fork
  {
    *k = 0;
    a[*k] = 0;
    *k = 1;
    a[*k]++;
  }
}
void warn_one_lane_written(lanes *z) {
#pragma cobra fork
  {
    (*z)[0] = 0;
    *z += 1;
  }
}

int main(int argc, char **argv) {
  RUN(no_warn_blur, Y, X, M, M);
  RUN(no_warn_nearest_centre, U, Z, X, Y, N, 4);
  CASE(no_warn_normals, vec3 v[] = {{1, 2, 3}, {3, 1, 2}, {0, 1, 5}}, out[2];
       no_warn_normals(out, v, 2); SEE(out));
  RUN(no_warn_matrix_struct, &(matrix){M, M, Y}, &(matrix){M, M, X});
  CASE(no_warn_moments, moments m[M]; no_warn_moments(m, X, M); R = m[1].m2);
  RUN(no_warn_ensemble, Y, X, N);
  RUN(no_warn_edit_distance, U, TEXT, M);
  RUN(no_warn_block_hashes, (uint32_t *)U, TEXT, M);
  RUN(no_warn_chunk_with_a_remainder, Y, X, N, 10);
  RUN(no_warn_three_components, Y, X, M);
  RUN(no_warn_tridiagonal, Y, X, M, M);
  RUN(no_warn_column_major, Y, X, 6, M);
  RUN(no_warn_sieve_segment, BUF, M);
  RUN(no_warn_vector_type, (lanes *)Z, (lanes *)X, N / 2);
  RUN(no_warn_bit_mask, (uint32_t *)U, X, 2);
  KEEP(no_warn_solver_step, X, Y, Z, 0.5, N);
  RUN(no_warn_nested_loops, M, C, A);
  RUN(no_warn_life, M, (void *)V, (void *)U);
  RUN(no_warn_collatz, U, N);
  RUN(no_warn_early_continue, Y, X, N);
  CASE(warn_neighbouring_bit_field, struct flags f = {1, 2};
       warn_neighbouring_bit_field(&f); R = f.kind);
  RUN(warn_third_component_not_cleared, Y, M);
  CASE(warn_first_field_cleared, moments m = {1, 2, 3};
       warn_first_field_cleared(&m, 5); R = m.mean);
  RUN(warn_cleared_after_the_first_round, Y, M);
  RUN(warn_reads_ahead_of_the_writes, Y, M);
  RUN(warn_reads_behind_going_down, Y, M);
  RUN(warn_stride_changes, &(matrix){4, 4, Y});
  RUN(warn_index_is_overwritten, U, V);
  RUN(warn_one_lane_written, (lanes *)Z);
}
