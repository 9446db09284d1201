import { launch } from './programs.ts';
import { tuneV8 } from './tuning.ts';

tuneV8();
launch('cli');
