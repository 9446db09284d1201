import { launch } from './programs.ts';

launch('worker');
