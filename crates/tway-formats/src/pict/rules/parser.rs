//! Recursive descent over a rule. From the loosest: `OR`, `AND`, `NOT`, comparisons, `+ -`,
//! `* / %`, the minus sign.

use tway::{Arithmetic, Comparison, limits};

use super::hints;
use super::scanner::{FUNCTIONS, Scanner};
use super::tree::{Node, Shape, Statement};
use crate::pict::context::Context;
use crate::text::typography::trim;
use crate::{Diagnostic, Kind};

/// Each longer symbol comes before the one that it starts with.
const COMPARISONS: [(&str, Comparison); 9] = [
    ("<>", Comparison::NotEqual),
    ("<=", Comparison::LessOrEqual),
    (">=", Comparison::GreaterOrEqual),
    ("=", Comparison::Equal),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
    ("≠", Comparison::NotEqual),
    ("≤", Comparison::LessOrEqual),
    ("≥", Comparison::GreaterOrEqual),
];
const SUMS: [(&str, Arithmetic); 2] = [("+", Arithmetic::Add), ("-", Arithmetic::Subtract)];
const PRODUCTS: [(&str, Arithmetic); 3] =
    [("*", Arithmetic::Multiply), ("/", Arithmetic::Divide), ("%", Arithmetic::Remainder)];

type Parse<T = Node> = Result<T, Diagnostic>;

pub(super) struct Parser<'c, 's> {
    scanner: Scanner<'c, 's>,
    depth: usize,
}

impl<'c, 's> Parser<'c, 's> {
    pub(super) fn new(context: &'c Context<'s>, start: usize) -> Self {
        Self { scanner: Scanner::new(context, start), depth: 0 }
    }

    /// The rules up to the end of the text, each ended by `;`.
    pub(super) fn statements(mut self) -> Parse<Vec<Statement>> {
        let mut statements = Vec::new();
        while self.scanner.peek().is_some() {
            let start = self.scanner.position();
            let statement = self.statement().and_then(|statement| {
                self.require(";")
                    .map(|()| Statement { span: self.scanner.since(start), ..statement })
            });
            statements.push(
                statement
                    .map_err(|e| hints::misplaced(self.scanner.context, start).unwrap_or(e))?,
            );
        }
        Ok(statements)
    }

    /// The one rule that the text holds.
    pub(super) fn only_statement(mut self) -> Parse<Statement> {
        let statement = self.statement()?;
        self.scanner.symbol(";");
        match self.scanner.peek() {
            None => Ok(statement),
            Some(_) => Err(hints::expected(&self.scanner, "the end of the rule")),
        }
    }

    fn statement(&mut self) -> Parse<Statement> {
        let start = self.scanner.position();
        let mut premise = None;
        if self.scanner.keyword("IF") {
            premise = Some(self.condition()?);
            if !self.scanner.keyword("THEN") {
                return Err(hints::expected(&self.scanner, "`THEN`, `AND` or `OR`"));
            }
        }
        let consequence = self.condition()?;
        let has_else = premise.is_some() && self.scanner.keyword("ELSE");
        let alternative = has_else.then(|| self.condition()).transpose()?;
        Ok(Statement { premise, consequence, alternative, span: self.scanner.since(start) })
    }

    fn condition(&mut self) -> Parse {
        let node = self.disjunction()?;
        hints::require_conditions(&self.scanner, std::slice::from_ref(&node))?;
        Ok(node)
    }

    fn disjunction(&mut self) -> Parse {
        self.joined("OR", Self::conjunction, Shape::Any)
    }

    fn conjunction(&mut self) -> Parse {
        self.joined("AND", Self::negation, Shape::All)
    }

    fn joined(
        &mut self,
        keyword: &str,
        part: fn(&mut Self) -> Parse,
        join: fn(Vec<Node>) -> Shape,
    ) -> Parse {
        let start = self.scanner.position();
        let mut parts = vec![part(self)?];
        while self.scanner.keyword(keyword) {
            parts.push(part(self)?);
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        hints::require_conditions(&self.scanner, &parts)?;
        Ok(self.node(start, join(parts)))
    }

    fn negation(&mut self) -> Parse {
        let start = self.scanner.position();
        if !self.scanner.keyword("NOT") {
            let left = self.sum()?;
            return self.relation(start, left);
        }
        let inner = self.nested(Self::negation)?;
        hints::require_conditions(&self.scanner, std::slice::from_ref(&inner))?;
        Ok(self.node(start, Shape::Not(inner)))
    }

    /// The comparison, `IN` or `LIKE` that `left` starts; `left` itself if none follows.
    fn relation(&mut self, start: usize, left: Node) -> Parse {
        if left.is_condition() {
            return Ok(left);
        }
        if let Some(comparison) = self.scanner.one_of(&COMPARISONS) {
            let right = self.sum()?;
            return Ok(self.node(start, Shape::Compare(left, comparison, right)));
        }
        let negated = self.scanner.keyword("NOT");
        let shape = if self.scanner.keyword("IN") {
            Shape::In(left, self.set()?)
        } else if self.scanner.keyword("LIKE") {
            Shape::Like(left, self.operand()?)
        } else if negated {
            return Err(hints::expected(&self.scanner, "`IN` or `LIKE`"));
        } else {
            return Ok(left);
        };
        Ok(self.negated_if(negated, start, shape))
    }

    fn set(&mut self) -> Parse<Vec<Node>> {
        self.require("{")?;
        let mut members = Vec::new();
        loop {
            let literal = self.literal()?;
            members.push(literal.ok_or_else(|| hints::expected(&self.scanner, "a value"))?);
            if self.scanner.symbol("}") {
                return Ok(members);
            }
            if !self.scanner.symbol(",") {
                return Err(hints::expected(&self.scanner, "`,` or `}`"));
            }
        }
    }

    fn sum(&mut self) -> Parse {
        self.chain(&SUMS, Self::product)
    }

    fn product(&mut self) -> Parse {
        self.chain(&PRODUCTS, Self::operand)
    }

    fn chain(&mut self, operators: &[(&str, Arithmetic)], part: fn(&mut Self) -> Parse) -> Parse {
        let start = self.scanner.position();
        let first = part(self)?;
        let mut steps = Vec::new();
        while let Some(operation) = self.scanner.one_of(operators) {
            steps.push((operation, part(self)?));
        }
        Ok(if steps.is_empty() { first } else { self.node(start, Shape::Chain(first, steps)) })
    }

    fn operand(&mut self) -> Parse {
        let start = self.scanner.position();
        if self.scanner.symbol("(") {
            let inner = self.nested(Self::disjunction)?;
            return self.require(")").map(|()| inner);
        }
        if let Some(leaf) = self.leaf()? {
            return Ok(leaf);
        }
        if !self.scanner.symbol("-") {
            return Err(hints::expected(&self.scanner, "a `[Parameter]` or a value"));
        }
        let inner = self.nested(Self::operand)?;
        Ok(self.node(start, Shape::Minus(inner)))
    }

    fn leaf(&mut self) -> Parse<Option<Node>> {
        let start = self.scanner.position();
        if self.scanner.peek() == Some('[') {
            let name = trim(&self.scanner.enclosed(']')?).to_owned();
            return Ok(Some(self.node(start, Shape::Name(name))));
        }
        let [is_negative, is_positive] = FUNCTIONS;
        let negated = self.scanner.keyword(is_positive);
        if !negated && !self.scanner.keyword(is_negative) {
            return self.literal();
        }
        if self.scanner.peek() != Some('(') {
            return Err(hints::expected(&self.scanner, "`(`"));
        }
        let name = trim(&self.scanner.enclosed(')')?).to_owned();
        Ok(Some(self.negated_if(negated, start, Shape::IsNegative(name))))
    }

    fn literal(&mut self) -> Parse<Option<Node>> {
        let start = self.scanner.position();
        let shape = match self.scanner.peek() {
            Some('"') => Some(Shape::Text(self.scanner.enclosed('"')?)),
            _ => self.scanner.number().map(Shape::Number),
        };
        Ok(shape.map(|shape| self.node(start, shape)))
    }

    /// Parses one level deeper. The limit keeps every recursion over the tree off the stack's end.
    fn nested(&mut self, inner: fn(&mut Self) -> Parse) -> Parse {
        if self.depth == limits::DEPTH {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let node = inner(self);
        self.depth -= 1;
        node
    }

    fn too_deep(&self) -> Diagnostic {
        let message = format!("a rule may nest at most {} levels deep", limits::DEPTH);
        let span = self.scanner.since(self.scanner.position());
        self.scanner.context.source.error(Kind::Limit, span, message).with_help("split the rule")
    }

    fn require(&mut self, symbol: &str) -> Parse<()> {
        match self.scanner.symbol(symbol) {
            true => Ok(()),
            false => Err(hints::expected(&self.scanner, &format!("`{symbol}`"))),
        }
    }

    fn negated_if(&self, negated: bool, start: usize, shape: Shape) -> Node {
        let node = self.node(start, shape);
        if negated { self.node(start, Shape::Not(node)) } else { node }
    }

    fn node(&self, start: usize, shape: Shape) -> Node {
        Node { shape: Box::new(shape), span: self.scanner.since(start) }
    }
}
