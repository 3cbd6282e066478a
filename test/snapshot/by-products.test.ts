import { expect, test } from 'vitest';
import { outputPlace } from '../../src/snapshot/by-products.ts';

test.for([
  ['build/tests/a.test.js', 'build'],
  ['packages/a/dist/a.test.js', 'packages/a/dist'],
  ['Shop.Tests/bin/Debug/Shop.dll', 'Shop.Tests/bin/Debug'],
  ['tests/e2e/.auth/user.json', 'tests/e2e/.auth'],
  ['tests/output/run/result.json', 'tests/output'],
  ['tests/junit.xml', 'tests/junit.xml'],
  ['tests/app.db', 'tests/app.db'],
  ['tests/build/a.test.js', undefined],
  ['tests/auth/users.json', undefined],
  ['tests/reports/sales_test.dart', undefined],
  ['tests/report_test.exs', undefined],
  ['tests/fixtures/app.log', undefined],
  ['tests/output/a.expected.txt', undefined],
])('%s is output by the name of %s', ([path, place]) => {
  expect(outputPlace(path)).toBe(place);
});
