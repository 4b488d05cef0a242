import { parentPort } from 'node:worker_threads';
import { Disk } from '../workspace/disk.js';
import { help, type Job } from './outliner.js';

parentPort?.once('message', (job: Job) => help(new Disk(), job));
