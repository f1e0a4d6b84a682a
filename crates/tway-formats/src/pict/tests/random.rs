//! Random rules, written with as few brackets as precedence allows, against their meaning as
//! worked out here.

use super::*;

const VALUES: [i64; 4] = [-3, 0, 2, 5];

/// A rule's text, how tightly its outermost operator binds, and its value in each test.
struct Sample<T>(String, usize, Vec<T>);

impl<T> Sample<T> {
    fn binding(&self, at_least: usize) -> String {
        if self.1 < at_least { format!("({})", self.0) } else { self.0.clone() }
    }
}

/// An operator from a table of `(symbol, binding, meaning)` between two samples.
fn join<T: Copy, U>(
    a: Sample<T>,
    operator: (&str, usize, fn(T, T) -> U),
    b: Sample<T>,
) -> Sample<U> {
    let (symbol, binding, meaning) = operator;
    let values = a.2.iter().zip(&b.2).map(|(&a, &b)| meaning(a, b)).collect();
    Sample(format!("{} {symbol} {}", a.binding(binding), b.binding(binding + 1)), binding, values)
}

fn tests() -> impl Iterator<Item = [i64; 2]> {
    VALUES.into_iter().flat_map(|a| VALUES.map(|b| [a, b]))
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    /// A calculation on one of the two parameters. `None` is the result of a division by zero.
    fn term(&mut self, parameter: usize, depth: usize) -> Sample<Option<i64>> {
        type Operation = fn(Option<i64>, Option<i64>) -> Option<i64>;
        const OPERATORS: [(&str, usize, Operation); 5] = [
            ("+", 4, |a, b| Some(a? + b?)),
            ("-", 4, |a, b| Some(a? - b?)),
            ("*", 5, |a, b| Some(a? * b?)),
            ("/", 5, |a, b| a?.checked_div(b?)),
            ("%", 5, |a, b| a?.checked_rem(b?)),
        ];
        match self.below(if depth == 0 { 2 } else { 5 }) {
            0 => {
                Sample(format!("[P{parameter}]"), 6, tests().map(|t| Some(t[parameter])).collect())
            }
            1 => {
                let constant = self.below(9) as i64 - 4;
                Sample(constant.to_string(), 6, tests().map(|_| Some(constant)).collect())
            }
            2 => {
                let inner = self.term(parameter, depth - 1);
                Sample(
                    format!("-{}", inner.binding(6)),
                    6,
                    inner.2.iter().map(|v| Some(-(*v)?)).collect(),
                )
            }
            _ => {
                let operator = OPERATORS[self.below(5)];
                join(self.term(0, depth - 1), operator, self.term(1, depth - 1))
            }
        }
    }

    fn condition(&mut self, depth: usize) -> Sample<bool> {
        type Comparison = fn(Option<i64>, Option<i64>) -> bool;
        const COMPARISONS: [(&str, usize, Comparison); 4] = [
            ("=", 3, |a, b| a.zip(b).is_some_and(|(a, b)| a == b)),
            ("<>", 3, |a, b| a.zip(b).is_some_and(|(a, b)| a != b)),
            ("<", 3, |a, b| a.zip(b).is_some_and(|(a, b)| a < b)),
            (">=", 3, |a, b| a.zip(b).is_some_and(|(a, b)| a >= b)),
        ];
        match self.below(if depth == 0 { 1 } else { 4 }) {
            0 => join(self.term(0, 2), COMPARISONS[self.below(4)], self.term(1, 2)),
            1 => {
                let inner = self.condition(depth - 1);
                Sample(format!("NOT {}", inner.binding(2)), 2, inner.2.iter().map(|v| !v).collect())
            }
            2 => join(
                self.condition(depth - 1),
                ("AND", 1, |a, b| a && b),
                self.condition(depth - 1),
            ),
            _ => {
                join(self.condition(depth - 1), ("OR", 0, |a, b| a || b), self.condition(depth - 1))
            }
        }
    }
}

#[test]
fn random_rules_allow_what_they_say() {
    let mut random = Random(1);
    for _ in 0..300 {
        let Sample(rule, _, truths) = random.condition(3);
        // The second half keeps the rule from allowing nothing, which the verifier would refuse.
        let text = format!("P0: -3, 0, 2, 5\nP1: <P0>\n[P0] = 5 AND [P1] = 5 OR {rule};");
        let allowed = tests().zip(truths).filter(|&(test, holds)| holds || test == [5, 5]);
        let expected = allowed.map(|([a, b], _)| format!("{a} {b}")).collect();
        assert_eq!(valid_tests(&read(&text).model), expected, "{rule}");
    }
}

#[test]
fn damaged_models_never_panic_and_faults_have_a_place() {
    let whole = "A @ 2: x|y (2), ~z\n色：1，2\nC,<A>\n{ A, C } @ 2\n\
                 IF NOT IsNegative(A) AND [A] LIKE \"\\\"*\" THEN -[色] % 2 <> 0x1 ELSE [C] IN {“x”};";
    let characters: Vec<char> = whole.chars().collect();
    let mut random = Random(2);
    for _ in 0..3000 {
        let mut damaged = characters.clone();
        for _ in 0..=random.below(3) {
            let (at, from) = (random.below(damaged.len()), random.below(characters.len()));
            damaged.splice(
                at..at + random.below(2),
                characters[from..].iter().copied().take(random.below(3)),
            );
        }
        let text: String = damaged.into_iter().collect();
        if let Err(fault) = read_with(&PictOptions::new().lenient(random.below(2) == 0), &text) {
            assert!(fault.span().is_some_and(|span| text.get(span).is_some()), "{text}\n{fault}");
        }
    }
}
