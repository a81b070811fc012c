export * from '@periphon/core/sdk';
