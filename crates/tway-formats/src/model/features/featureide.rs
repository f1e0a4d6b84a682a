//! FeatureIDE's XML, as `XmlFeatureModelFormat` in its sources defines it.

use roxmltree::Node;
use tway::limits::DEPTH;
use tway::{Expr, Rule};

use super::count::at_most_one;
use super::tree::{Cardinality, Tree, push_name};
use crate::model::xml::{self, Xml, attribute, children, content, is};
use crate::parsed::Parsed;
use crate::text::Source;
use crate::{Diagnostic, Kind};

const ROOTS: [&str; 3] = ["featureModel", "extendedFeatureModel", "multiFeatureModel"];
const PARTS: [&str; 7] =
    ["struct", "constraints", "imports", "properties", "calculations", "comments", "featureOrder"];
const FEATURES: [&str; 4] = ["feature", "and", "or", "alt"];
const OPERATORS: [&str; 7] = ["var", "not", "conj", "disj", "imp", "eq", "atmost1"];
/// Elements that describe a feature or a rule, and have no bearing on which tests are valid.
const METADATA: [&str; 5] = ["description", "graphics", "property", "attribute", "tags"];

pub(in crate::model) fn is_model(text: &str) -> bool {
    let is_root = |name: String| ROOTS.iter().any(|root| root.eq_ignore_ascii_case(&name));
    text.starts_with('<') && xml::root_name(text).is_some_and(is_root)
}

pub(in crate::model) fn read(source: &Source) -> Result<Parsed, Diagnostic> {
    let (xml, document) = Xml::parse(source)?;
    let root = document.root_element();
    if kind(root, &ROOTS).is_none() {
        return Err(xml.error(root, "this is not a FeatureIDE model: expected `<featureModel>`"));
    }
    if let Some(import) = xml::grandchildren(root, "imports").next() {
        let error = xml.error(import, "imports are not supported");
        return Err(error.with_help("copy the imported features into this file"));
    }
    let tree = tree(&xml, root)?;
    let mut parsed = tree.model()?;
    for rule in xml.list(root, "constraints", "rule")? {
        let [formula] = exactly(&xml, rule)?;
        let mut wording = Wording::default();
        let expr = Formula { xml: &xml, tree: &tree }.condition(formula, 0, &mut wording)?;
        parsed.add_rule_as(source, Rule::new(expr, wording.text), xml.span(rule))?;
    }
    xml.warn_of_unread(&mut parsed.diagnostics, root, &PARTS);
    Ok(parsed)
}

/// Which of the names the element has.
fn kind(node: Node<'_, '_>, names: &[&'static str]) -> Option<&'static str> {
    names.iter().copied().find(|name| is(node, name))
}

/// The same, where any other element is an error.
fn require_kind(
    xml: &Xml<'_>,
    node: Node<'_, '_>,
    names: &[&'static str],
) -> Result<&'static str, Diagnostic> {
    kind(node, names).ok_or_else(|| {
        let error =
            xml.error(node, format!("`<{}>` is not supported here", node.tag_name().name()));
        error.with_help(format!("expected one of {}", names.join(", ")))
    })
}

/// The elements inside, without metadata.
fn parts<'a, 'i>(node: Node<'a, 'i>) -> impl DoubleEndedIterator<Item = Node<'a, 'i>> {
    node.children().filter(|&child| child.is_element() && kind(child, &METADATA).is_none())
}

fn exactly<'a, 'i, const N: usize>(
    xml: &Xml<'_>,
    node: Node<'a, 'i>,
) -> Result<[Node<'a, 'i>; N], Diagnostic> {
    Vec::from_iter(parts(node)).try_into().map_err(|found: Vec<_>| {
        let (name, needed) =
            (node.tag_name().name(), if N == 1 { "condition" } else { "conditions" });
        xml.error(node, format!("`<{name}>` needs {N} {needed}, but has {}", found.len()))
    })
}

/// The features in the order of the file. The walk keeps its own stack, as a tree may be deep.
fn tree<'s>(xml: &Xml<'s>, root: Node<'_, '_>) -> Result<Tree<'s>, Diagnostic> {
    let mut tree = Tree::new(xml.source);
    let mut waiting = Vec::from_iter(children(root, "struct").flat_map(parts).map(|it| (it, None)));
    waiting.reverse();
    while let Some((node, group)) = waiting.pop() {
        let (kind, span) = (require_kind(xml, node, &FEATURES)?, xml.span(node));
        let (name, is_abstract) = (xml.required(node, "name")?, flag(xml, node, "abstract")?);
        let feature = tree.add_feature(group, name, span.clone(), is_abstract)?;
        if parts(node).next().is_none() {
            continue;
        }
        let mut add_group = |cardinality| tree.add_group(feature, cardinality, span.clone());
        // In `or` and `alt` the attribute `mandatory` means nothing, and even a lone member is
        // needed. FeatureIDE took that for optional until its issue 1139 was fixed in 2021.
        let [optional, mandatory] = match kind {
            "or" => [add_group(Cardinality::OR); 2],
            "alt" => [add_group(Cardinality::ALTERNATIVE); 2],
            _ => [Cardinality::OPTIONAL, Cardinality::Mandatory].map(add_group),
        };
        for child in parts(node).rev() {
            let group = if flag(xml, child, "mandatory")? { mandatory } else { optional };
            waiting.push((child, Some(group)));
        }
    }
    Ok(tree)
}

fn flag(xml: &Xml<'_>, node: Node<'_, '_>, name: &str) -> Result<bool, Diagnostic> {
    let Some(text) = attribute(node, name) else { return Ok(false) };
    let neither = |_| xml.error(node, format!("`{name}` is `true` or `false`, not `{text}`"));
    text.to_ascii_lowercase().parse().map_err(neither)
}

/// A rule in UVL's notation, up to the first name for which there is no room.
#[derive(Default)]
struct Wording {
    text: String,
    is_cut: bool,
}

impl Wording {
    fn mark(&mut self, mark: &str) {
        self.text += if self.is_cut { "" } else { mark };
    }

    fn name(&mut self, name: &str) {
        self.is_cut = self.is_cut || !push_name(&mut self.text, name);
    }
}

struct Formula<'a> {
    xml: &'a Xml<'a>,
    tree: &'a Tree<'a>,
}

impl Formula<'_> {
    fn condition(
        &self,
        node: Node<'_, '_>,
        depth: usize,
        wording: &mut Wording,
    ) -> Result<Expr, Diagnostic> {
        let xml = self.xml;
        if depth > DEPTH {
            let message = format!("this rule is nested too deeply: the limit is {DEPTH} levels");
            return Err(xml.source.error(Kind::Limit, xml.span(node), message));
        }
        let operator = require_kind(xml, node, &OPERATORS)?;
        let (open, close) = if depth == 0 { ("", "") } else { ("(", ")") };
        let (operands, marks) = match operator {
            "var" => {
                let name = content(node);
                wording.name(&name);
                return self.tree.named(&name, xml.span(node));
            }
            "not" => (exactly::<1>(xml, node)?.into(), ["!", "", ""]),
            "conj" => (chain(node, operator), [open, " & ", close]),
            "disj" => (chain(node, operator), [open, " | ", close]),
            "imp" => (exactly::<2>(xml, node)?.into(), [open, " => ", close]),
            "eq" => (exactly::<2>(xml, node)?.into(), [open, " <=> ", close]),
            _ => (self.counted(node)?, ["at most 1 of (", ", ", ")"]),
        };
        let mut conditions = Vec::new();
        for (at, operand) in operands.into_iter().enumerate() {
            wording.mark(marks[usize::from(at > 0)]);
            conditions.push(self.condition(operand, depth + 1, wording)?);
        }
        wording.mark(marks[2]);
        let Some(last) = conditions.pop() else {
            return Err(xml.error(node, format!("`<{operator}>` has no conditions")));
        };
        Ok(match operator {
            "not" => !last,
            "imp" => conditions.remove(0).implies(last),
            "eq" => Expr::Iff(Box::new(conditions.remove(0)), Box::new(last)),
            _ => {
                conditions.push(last);
                match operator {
                    "conj" => Expr::All(conditions),
                    "disj" => Expr::Any(conditions),
                    _ => at_most_one(&conditions),
                }
            }
        })
    }

    /// The operands of `atmost1`. It copies them, so one within another would grow exponentially.
    fn counted<'a, 'i>(&self, node: Node<'a, 'i>) -> Result<Vec<Node<'a, 'i>>, Diagnostic> {
        match node.descendants().skip(1).find(|&inner| is(inner, "atmost1")) {
            Some(inner) => {
                Err(self.xml.error(inner, "`<atmost1>` within another is not supported"))
            }
            None => Ok(parts(node).collect()),
        }
    }
}

/// The operands of `conj` or `disj`. FeatureIDE writes a long one as pairs within pairs, which must
/// not count as nesting.
fn chain<'a, 'i>(node: Node<'a, 'i>, operator: &str) -> Vec<Node<'a, 'i>> {
    let (mut waiting, mut operands) = (Vec::from_iter(parts(node).rev()), Vec::new());
    while let Some(next) = waiting.pop() {
        match is(next, operator) && parts(next).next().is_some() {
            true => waiting.extend(parts(next).rev()),
            false => operands.push(next),
        }
    }
    operands
}
