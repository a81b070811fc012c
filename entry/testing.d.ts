export * from '@periphon/core/testing';
