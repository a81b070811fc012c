#!/usr/bin/env node
import '@periphon/core/cli';
