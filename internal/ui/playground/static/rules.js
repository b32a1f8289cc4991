// The rules to choose from for unfolding.
import { button, element, notice, section } from "./dom.js";
import { code } from "./highlight.js";

const allRules = 0;

// unfolded lists the choices so far, and unfold is called with a new such list.
export function ruleList({ rules = [], rule_count: count = 0 }, unfolded, unfold) {
  const choose = (number) => () => unfold([...unfolded, number]);
  const controls = [
    button("Unfold all", choose(allRules), { id: "unfold-all" }),
    button("Undo", () => unfold(unfolded.slice(0, -1)), { id: "unfold-undo", disabled: !unfolded.length }),
    button("Reset", () => unfold([]), { id: "unfold-reset", disabled: !unfolded.length }),
  ];
  const entry = (text, i) => button([element("b", {}, `R${i + 1}`), code(text)], choose(i + 1), { id: `rule-${i + 1}`, title: "Unfold this rule" });
  const list = element("div.rules.framed", {}, rules.map(entry), count > rules.length && notice(`and ${count - rules.length} more`));
  return section("Rules", controls, list);
}
