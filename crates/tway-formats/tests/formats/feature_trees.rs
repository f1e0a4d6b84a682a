//! Random feature models in both syntaxes, held against the definition of a valid configuration.

use fastrand::Rng;
use tway::{Model, Row, Verifier};

use crate::support::*;

/// A feature, whose number is its name, with the least and the most of its children that it needs.
struct Feature {
    number: usize,
    is_mandatory: bool,
    range: Option<(usize, usize)>,
    children: Vec<Feature>,
}

impl Feature {
    fn random(next: &mut usize, any_range: bool, rng: &mut Rng) -> Self {
        let (number, mut children) = (*next, Vec::new());
        *next += 1;
        while *next < 8 && rng.u8(..10) < if number == 0 { 9 } else { 4 } {
            children.push(Self::random(next, any_range, rng));
        }
        let least = rng.usize(..=children.len());
        let ranges = [(1, 1), (1, children.len()), (least, least + rng.usize(..3))];
        let has_range = !children.is_empty() && rng.u8(..4) > 0;
        let range = has_range.then(|| ranges[rng.usize(..2 + usize::from(any_range))]);
        Self { number, is_mandatory: rng.bool(), range, children }
    }

    fn allows(&self, selection: usize) -> bool {
        let is_on = |feature: &Self| selection >> feature.number & 1 == 1;
        let count = self.children.iter().filter(|child| is_on(child)).count();
        let fits = match self.range {
            _ if !is_on(self) => count == 0,
            Some((least, most)) => (least..=most).contains(&count),
            None => self.children.iter().all(|child| is_on(child) || !child.is_mandatory),
        };
        fits && self.children.iter().all(|child| child.allows(selection))
    }

    fn uvl(&self, indent: usize) -> String {
        let mut text = format!("{:indent$}F{}\n", "", self.number);
        for (at, child) in self.children.iter().enumerate() {
            let heading = match self.range {
                None => Some(if child.is_mandatory { "mandatory" } else { "optional" }.into()),
                Some(_) if at > 0 => None,
                Some((1, 1)) => Some("alternative".into()),
                Some((1, most)) if most == self.children.len() => Some("or".into()),
                Some((least, most)) if most > self.children.len() => Some(format!("[{least}..*]")),
                Some((least, most)) if least == most => Some(format!("[{least}]")),
                Some((least, most)) => Some(format!("[{least}..{most}]")),
            };
            text.extend(heading.map(|heading| format!("{:indent$} {heading}\n", "")));
            text += &child.uvl(indent + 2);
        }
        text
    }

    fn xml(&self) -> String {
        let Self { number, is_mandatory, range, children } = self;
        let kind = range.map_or("and", |(_, most)| if most == 1 { "alt" } else { "or" });
        let inner: String = children.iter().map(Self::xml).collect();
        format!("<{kind} name='F{number}' mandatory='{is_mandatory}'>{inner}</{kind}>")
    }
}

/// A constraint in UVL and in XML, and its truth for each selection.
fn constraint(features: usize, depth: usize, rng: &mut Rng) -> (String, String, Vec<bool>) {
    if depth == 0 || rng.u8(..4) == 0 {
        let number = rng.usize(..features);
        let truth = (0..1 << features).map(|selection| selection >> number & 1 == 1);
        return (format!("F{number}"), format!("<var>F{number}</var>"), truth.collect());
    }
    let (uvl, xml, truth) = constraint(features, depth - 1, rng);
    let (mark, tag, holds): (_, _, fn(bool, bool) -> bool) = match rng.u8(..5) {
        0 => ("&", "conj", |a, b| a && b),
        1 => ("|", "disj", |a, b| a || b),
        2 => ("=>", "imp", |a, b| !a || b),
        3 => ("<=>", "eq", |a, b| a == b),
        _ => {
            return (
                format!("!{uvl}"),
                format!("<not>{xml}</not>"),
                truth.iter().map(|a| !a).collect(),
            );
        }
    };
    let right = constraint(features, depth - 1, rng);
    let truth = truth.iter().zip(right.2).map(|(&a, b)| holds(a, b)).collect();
    (format!("({uvl} {mark} {})", right.0), format!("<{tag}>{xml}{}</{tag}>", right.1), truth)
}

#[test]
fn both_syntaxes_allow_what_the_definition_allows() {
    let mut configurations = 0;
    for seed in 0..300 {
        let (mut rng, mut features, only_uvl) = (Rng::with_seed(seed), 0, seed % 2 == 0);
        let root = Feature::random(&mut features, only_uvl, &mut rng);
        let (uvl, xml, truth) = constraint(features, 3, &mut rng);
        let valid = (0..1 << features).filter(|&it| it & 1 == 1 && root.allows(it) && truth[it]);
        let names = |selection: usize| -> String {
            (0..features).filter(|at| selection >> at & 1 == 1).map(|at| format!("F{at}")).collect()
        };
        let mut expected = Vec::from_iter(valid.map(names));
        expected.sort();
        configurations += expected.len();

        let uvl = format!("features\n{}constraints\n {uvl}", root.uvl(1));
        let rules = format!("<constraints><rule>{xml}</rule></constraints>");
        let xml = format!("<featureModel><struct>{}</struct>{rules}</featureModel>", root.xml());
        for text in [uvl, xml].into_iter().take(if only_uvl { 1 } else { 2 }) {
            assert_eq!(selections(read(&text).model()), expected, "{text}");
        }
    }
    assert!(configurations > 500, "{configurations}");
}

fn one_group(heading: &str, size: usize) -> Model {
    let members: String = (0..size).map(|member| format!("   F{member}\n")).collect();
    read(&format!("features\n R\n  {heading}\n{members}")).into_model()
}

#[test]
fn alternatives_exclude_each_other_at_every_size() {
    for size in [2, 32, 33, 64, 65] {
        let pairs = Vec::from_iter((0..=size).flat_map(|a| (0..=a).map(move |b| (a, b))));
        let row = |&(a, b): &(usize, usize)| -> Row {
            (0..=size).map(|at| Some(usize::from([0, a, b].contains(&at)))).collect()
        };
        let rows = Vec::from_iter(pairs.iter().map(row));
        let verifier = Verifier::new().only(tway::Group::new(1, [0]));
        let invalid = verifier.verify(&one_group("alternative", size), &rows).unwrap().invalid_rows;
        let is_valid = |(a, b)| a > 0 && (b == 0 || b == a);
        let expected = (0..pairs.len()).filter(|&at| !is_valid(pairs[at]));
        assert!(invalid.iter().map(|it| it.row).eq(expected), "{size}");
    }
}

#[test]
fn a_large_group_takes_few_rules_with_short_texts() {
    for heading in ["alternative", "[2..5]"] {
        let model = one_group(heading, 5000);
        assert_eq!(model.rules().len(), 1 + 5000 + 2);
        assert!(model.rules().iter().all(|rule| rule.text().len() < 500));
    }
}
