"use strict";

// Names come from the user's files, so they only ever enter the page as text.
function element(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

function standing(node) {
  if (node.goal) return "in the goal";
  if (node.fails) return "the policy fails from here";
  return node.level >= 0 ? `level ${node.level}` : "outside the goal";
}

// stepThrough lets the reader walk a graph, one outcome at a time.
function stepThrough(graph) {
  const part = (selector) => graph.querySelector(selector);
  const nodes = JSON.parse(part("script").textContent);
  const boxes = [...graph.querySelectorAll(".node")];
  const canvas = part(".canvas");
  let way = []; // where the walk began, and then the outcomes that it took

  function walk(to) {
    way = to;
    const at = way.at(-1).to;
    const node = nodes[at];
    boxes.forEach((box, i) => box.classList.toggle("current", i === at));
    for (const arc of graph.querySelectorAll(".arc")) {
      arc.classList.toggle("next", Number(arc.dataset.from) === at);
    }
    part("h3").textContent = `Step ${way.length - 1}: ${standing(node)}`;
    part(".note").textContent = node.note;
    part(".outcomes").replaceChildren(...offers(node.outcomes ?? []));
    part(".facts").replaceChildren(...(node.facts ?? []).map((fact) => element("li", fact)));
    part(".way").replaceChildren(...way.slice(1).map((outcome) => element("li", outcome.move)));
    part(".way").previousElementSibling.hidden = part(".back").disabled = way.length === 1;
    centre(boxes[at]);
  }

  function* offers(outcomes) {
    let heading;
    for (const outcome of outcomes) {
      const move = (outcome.environment ? "environment: " : "") + outcome.move;
      if (move !== heading) yield element("b", (heading = move));
      const button = element("button", `→ ${outcome.changes}${outcome.to < 0 ? " (left out)" : ""}`);
      button.disabled = outcome.to < 0;
      button.classList.toggle("failing", outcome.failing);
      button.onclick = () => {
        walk([...way, outcome]);
        (part(".outcomes button:enabled") ?? part(".back")).focus({ preventScroll: true });
      };
      yield button;
    }
  }

  function centre(box) {
    const inner = box.getBoundingClientRect();
    const outer = canvas.getBoundingClientRect();
    canvas.scrollBy((inner.left + inner.right - outer.left - outer.right) / 2, (inner.top + inner.bottom - outer.top - outer.bottom) / 2);
  }

  boxes.forEach((box, i) => {
    box.onclick = () => walk([...(stepTo(i) ? way : []), stepTo(i) ?? { to: i }]);
    box.addEventListener("keydown", (event) => event.key === "Enter" && box.onclick());
  });
  const stepTo = (i) => nodes[way.at(-1).to].outcomes?.find((outcome) => outcome.to === i);
  part(".back").onclick = () => walk(way.slice(0, -1));
  part(".restart").onclick = () => walk([{ to: 0 }]);
  part(".fit").onclick = () => {
    part(".fit").setAttribute("aria-pressed", canvas.classList.toggle("fitted"));
    walk(way);
  };
  part("aside").hidden = false;
  walk([{ to: 0 }]);
}

document.querySelectorAll(".graph").forEach(stepThrough);
