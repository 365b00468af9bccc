import { parentPort } from 'node:worker_threads';
import { carryOut, type Delivery, type Order } from './tasks.js';

export type SearchMessage = Delivery | { readonly bound: number };

const send = (message: SearchMessage): void => parentPort?.postMessage(message);

parentPort?.on('message', (order: Order) => send(carryOut(order, (bound) => send({ bound }))));
