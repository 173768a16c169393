import type { Request } from './messages';
import { answer } from './plugin';

figma.showUI(__html__, { width: 380, height: 560, themeColors: true });
// One at a time, so that the answers come in the order of the requests.
let answered = Promise.resolve();
figma.ui.onmessage = (request: Request) => {
  answered = answered
    .then(async () => figma.ui.postMessage(await answer(figma, request)))
    .catch((error: unknown) => void figma.notify(String(error), { error: true }));
};
