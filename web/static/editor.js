// Turns the query box into a YASQE editor that completes this catalogue's prefixes, terms and tags.
const box = document.getElementById("query");
const { prefixes, terms } = JSON.parse(document.getElementById("completions").textContent);
const names = [...Object.keys(prefixes).map((prefix) => `${prefix}:`), ...terms];

Yasqe.registerAutocompleter({
  name: "catalogue",
  autoShow: true,
  isValidCompletionPosition: (editor) => /^[a-z][\w:-]+$/.test(editor.getCompleteToken().string),
  get: (_, token) => names.filter((name) => name.startsWith(token.string) && name !== token.string).slice(0, 50),
});
// YASQE's own completers would ask other hosts.
Yasqe.defaults.autocompleters = ["variables", "catalogue"];

const holder = document.createElement("div");
box.before(holder);
const submit = () => box.form.requestSubmit();
const editor = new Yasqe(holder, {
  value: box.value,
  editorHeight: "auto",
  viewportMargin: Infinity,
  resizeable: false,
  persistenceId: null,
  showQueryButton: false,
  createShareableLink: null,
  consumeShareLink: null,
  // Its checker takes the endpoint's predeclared prefixes for errors.
  syntaxErrorCheck: false,
  extraKeys: { "Ctrl-Enter": submit, "Cmd-Enter": submit, Tab: false, "Shift-Tab": false },
});
editor.getInputField().setAttribute("aria-label", box.labels[0].textContent);
editor.getScrollerElement().tabIndex = 0;
editor.on("change", () => { box.value = editor.getValue(); });
box.required = false;
box.hidden = true;
