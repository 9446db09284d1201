/** What each worker thread runs. */
import { parentPort } from 'node:worker_threads';
import { performer } from './compute/task.ts';
import { answerOrders } from './compute/thread.ts';
import { TASKS } from './jobs/tasks.ts';

if (parentPort) answerOrders(parentPort, performer(TASKS));
