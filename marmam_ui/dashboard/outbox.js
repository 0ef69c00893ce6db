// What the browser has told the server, until it is answered. Every script that talks to the server begins with this.
const marmam = (window.marmam ??= { waiting: new Map(), post: null, forms: new Map(), sent: 0, tab: Math.random().toString(36).slice(2) });

// Every request carries all that is still waiting, so a stall or a lost connection only delays a message.
function send(message, onAnswer = () => {}) {
  const id = `${marmam.tab}-${++marmam.sent}`;
  marmam.waiting.set(id, { message: { ...message, id }, onAnswer });
  marmam.post?.();
}

function deliver(answers) {
  for (const [id, { onAnswer }] of [...marmam.waiting]) {
    if (id in answers && marmam.waiting.delete(id)) onAnswer(answers[id]);
  }
}

function make(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// What has been typed and not saved, by form. It outlasts a change of page and a reload.
marmam.drafts ??= (() => {
  try {
    return JSON.parse(sessionStorage.marmamDrafts);
  } catch {
    return {};
  }
})();

function keepDrafts() {
  try {
    sessionStorage.marmamDrafts = JSON.stringify(marmam.drafts);
  } catch {} // where storage is switched off, the browser still warns before it leaves
  marmam.showUnsaved?.();
}
