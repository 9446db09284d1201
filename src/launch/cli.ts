#!/usr/bin/env node
import { launch } from './programs.ts';

launch('cli');
