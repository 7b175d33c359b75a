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

// A view lets the reader jump to a node, and returns the function that finds the element of one.
function drawingView(graph, jump) {
  const boxes = [...graph.querySelectorAll(".node")];
  boxes.forEach((box, i) => {
    box.onclick = () => jump(i);
    box.addEventListener("keydown", (event) => event.key === "Enter" && jump(i));
  });
  graph.querySelector(".fit").hidden = false;
  return (at) => {
    for (const arc of graph.querySelectorAll(".arc")) {
      arc.classList.toggle("next", Number(arc.dataset.from) === at);
    }
    return boxes[at];
  };
}

function tableView(graph, jump) {
  for (const button of graph.querySelectorAll(".overview button")) {
    button.onclick = () => jump(Number(button.dataset.node));
  }
  const rows = graph.querySelector(".overview tbody").rows;
  // After the heading come the count of the level, and then that of each conduct.
  return (_, node) => rows[node.row].cells[2 + node.conduct];
}

// stepThrough lets the reader walk a graph, one outcome at a time.
function stepThrough(graph) {
  const part = (selector) => graph.querySelector(selector);
  const nodes = JSON.parse(part("script").textContent);
  const canvas = part(".canvas");
  const rules = [...document.querySelectorAll(".rules li")];
  const locate = (part(".overview") ? tableView : drawingView)(graph, jump);
  let way = []; // where the walk began, and then the outcomes that it took

  function walk(to) {
    way = to;
    const at = way.at(-1).to;
    const node = nodes[at];
    const here = locate(at, node);
    part(".current")?.classList.remove("current");
    here.classList.add("current");
    rules.forEach((rule, i) => rule.classList.toggle("current", i + 1 === node.rule));
    const text = rules[node.rule - 1]?.querySelector("code").textContent ?? "left out of the list";
    part(".rule").textContent = node.rule ? `rule ${node.rule}: ${text}` : "";
    part("h3").textContent = `Step ${way.length - 1}: ${standing(node)}`;
    part(".note").textContent = node.note;
    part(".outcomes").replaceChildren(...offers(node.outcomes ?? []));
    part(".facts").replaceChildren(...(node.facts ?? []).map((fact) => element("li", fact)));
    part(".way").replaceChildren(...way.slice(1).map((outcome) => element("li", outcome.move)));
    part(".way").previousElementSibling.hidden = part(".back").disabled = way.length === 1;
    centre(here);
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

  // jump takes the step to a node if there is one, and otherwise starts anew there.
  function jump(to) {
    const step = nodes[way.at(-1).to].outcomes?.find((outcome) => outcome.to === to);
    walk(step ? [...way, step] : [{ to }]);
  }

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
