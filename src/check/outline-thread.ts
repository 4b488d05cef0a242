import { parentPort } from 'node:worker_threads';
import { Disk } from '../workspace/disk.js';
import { OutlineReader } from './outline.js';
import { help, type Job } from './outliner.js';

const PARSES_LEFT_TO_MAIN = 30;

parentPort?.once('message', (job: Job) => help(new OutlineReader(new Disk(), PARSES_LEFT_TO_MAIN), job));
