import { assertConforms } from 'periphon/testing';
import { test } from 'vitest';

test('passes the conformance kit', () => assertConforms(new URL('..', import.meta.url)));
