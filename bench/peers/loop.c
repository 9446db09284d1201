/* plain-loop.js in C. Reads loans, months, paths and then their arrays, all as doubles; prints the value and the best time. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double least(double a, double b) { return a < b ? a : b; }
static inline double most(double a, double b) { return a > b ? a : b; }

static double value_of(int loans, int months, int paths, const double *terms, const double *log_rates, const double *discounts) {
  double survival[paths], burnout[paths], value = 0;
  for (int loan = 0; loan < loans; loan++) {
    double left = terms[2 * loan], rate = terms[2 * loan + 1], log_rate = log(rate);
    double payment = left * rate / 12 / (1 - pow(1 + rate / 12, -months));
    for (int p = 0; p < paths; p++) survival[p] = 1, burnout[p] = 0;
    for (int k = 0; k < months; k++) {
      left = left * (1 + rate / 12) - payment;
      double age = least(k + 1, 60), young = least(age, 24);
      double seasoning = -9.116 + 0.3676 * age - 0.0798 * most(age - 6, 0) - 0.2918 * most(age - 12, 0);
      const double *m = log_rates + k * paths, *d = discounts + k * paths;
#pragma omp simd reduction(+ : value)
      for (int p = 0; p < paths; p++) {
        double x = least(most(log_rate - m[p], -0.71), 0.42);
        burnout[p] += most(x, 0);
        double score = seasoning + 2.629 * x + 7.08 * most(x - 0.04, 0) - 5.485 * most(x - 0.22, 0) -
                       0.185 * most(young * least(x, 0.1) - 1, 0) - 0.01 * least(burnout[p], 18.54);
        double smm = 1 / (1 + exp(-score));
        value += survival[p] * (payment + smm * left) * d[p];
        survival[p] *= 1 - smm;
      }
    }
  }
  return value / paths;
}

int main(int argc, char **argv) {
  FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
  double sizes[3], value = 0, best = INFINITY;
  if (!file || fread(sizes, 8, 3, file) != 3) return 1;
  int loans = sizes[0], months = sizes[1], paths = sizes[2];
  size_t count = 2 * loans + 2 * months * paths;
  double *data = malloc(8 * count);
  if (fread(data, 8, count, file) != count) return 1;
  for (int round = 0; round < (argc > 2 ? atoi(argv[2]) : 3); round++) {
    clock_t start = clock();
    value = value_of(loans, months, paths, data, data + 2 * loans, data + 2 * loans + months * paths);
    best = least(best, (double)(clock() - start) / CLOCKS_PER_SEC);
  }
  printf("{\"value\": %.17g, \"seconds\": %g}\n", value, best);
}
