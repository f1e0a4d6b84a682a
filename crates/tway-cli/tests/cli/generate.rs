use std::collections::BTreeSet;

use crate::support::Sandbox;

#[test]
fn the_gaming_model_takes_at_most_the_papers_ten_tests() {
    let sandbox = Sandbox::new();
    let run = sandbox.tway("generate examples/gaming.pict").exits(0);
    assert!(
        run.stdout
            .starts_with("Server\tGame Server\tSmart Phone OS\tDatabase Server\tClient Browser\n")
    );
    assert!(run.rows().len() <= 10);
    let triples: BTreeSet<Vec<_>> =
        run.rows().iter().map(|row| row.split('\t').take(3).collect()).collect();
    assert_eq!(triples.len(), 8);
    sandbox.tway_with_input("verify examples/gaming.pict -", &run.stdout).exits(0);
}

#[test]
fn the_summary_is_all_that_goes_to_a_standard_error_that_is_no_terminal() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.tway("generate --levels 6^2").stderr, "36 tests, optimal\n");
    assert_eq!(sandbox.tway("generate --levels 6^2 --quiet").stderr, "");
    // No two Latin squares of order 6 are orthogonal, so 36 tests are out of reach.
    let run = sandbox.tway("generate --levels 6^4 --effort fast");
    assert!(
        run.stderr.starts_with(&format!("{} tests, at least 3", run.rows().len())),
        "{}",
        run.stderr
    );
    assert!(run.stderr.ends_with(" needed\n"));
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    let suite = |options| {
        sandbox.tway(&format!("generate examples/checkout.pict {options}")).exits(0).stdout
    };
    assert_eq!(suite("--seed 7 --threads 1"), suite("--seed 7 --threads 3"));
    assert_ne!(suite("--algorithm atlbo --seed 7"), suite("--algorithm atlbo --seed 8"));
}

#[test]
fn the_model_may_come_from_standard_input() {
    let run = Sandbox::new().tway_with_input("generate -", "A: 1, 2\nB: x, y, z\n").exits(0);
    assert_eq!(run.rows().into_iter().collect::<BTreeSet<_>>().len(), 6);
}

#[test]
fn groups_are_named_by_column_or_by_name() {
    let sandbox = Sandbox::new();
    let required = |options: &str| {
        sandbox
            .tway(&format!("generate --levels 2^5 --effort fast --stats s.json {options}"))
            .exits(0);
        sandbox.json("s.json")["interactions"]["required"].as_u64().unwrap()
    };
    assert_eq!(required(""), 40);
    assert_eq!(required("--group 3:1-3"), 48);
    assert_eq!(required("--group 3:1-4 --group 3:P2,p3,4,P5"), 40 + 7 * 8);
    sandbox.tway("generate --levels 2^5 --group 3:1-2").refuses("--group 3:1-2: strength 3");
    sandbox.tway("generate --levels 2^5 --group 3:1-6").refuses("columns, 1-5");
}

#[test]
fn a_files_strength_and_groups_apply_unless_the_command_line_says_otherwise() {
    let sandbox = Sandbox::new();
    sandbox.write("m.model", "3\n3\n2 2 2\n").write("m.constraints", "0\n");
    assert_eq!(sandbox.tway("generate m.model").exits(0).rows().len(), 8);
    assert_eq!(sandbox.tway("generate m.model -t 1").exits(0).rows().len(), 2);
    assert_eq!(sandbox.tway("generate examples/gaming.pict -t 1").rows().len(), 8);
    assert_eq!(
        sandbox.tway("generate examples/gaming.pict -t 1 --no-model-groups").rows().len(),
        3
    );
}

#[test]
fn a_strength_above_the_number_of_parameters_is_capped() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2\nB: 1, 2, 3\n");
    let run = sandbox.tway("generate m.pict -t 3").exits(0).says("the strength is 2, not 3");
    assert_eq!(run.rows().len(), 6);
}

#[test]
fn needless_groups_and_dead_values_are_pointed_out() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .tway("generate --levels 2^4 --effort fast --group 2:1-3 --group 3:1-3 --group 3:1-4 --group 3:1-4")
        .exits(0)
        .says("{ P1, P2, P3 } @ 2 adds nothing: the main strength is already 2")
        .says("{ P1, P2, P3 } @ 3 adds nothing: { P1, P2, P3, P4 } @ 3 covers it");
    assert_eq!(run.stderr.matches("adds nothing").count(), 3);

    sandbox.write("m.pict", "A: 1, 2, 3, 4, 5, 6, 7, 8, 9\nB: x, y\n[A] < 3;\n");
    let warning =
        "warning: 7 values can never appear in a valid test: A=3, A=4, A=5, A=6, A=7 and 2 more";
    sandbox.tway("generate m.pict --quiet").exits(0).says(warning);
}

#[test]
fn a_submodel_has_two_meanings() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2\nB: 1, 2\nC: 1, 2\nD: 1, 2, 3\n{ A, B, C } @ 2\n");
    let mixed =
        sandbox.tway("generate m.pict").exits(0).says("adds nothing").says("--submodels bundled");
    let bundled = sandbox.tway("generate m.pict --submodels bundled").exits(0);
    let configurations: BTreeSet<_> = bundled.rows().iter().map(|row| &row[..5]).collect();
    assert_eq!((configurations.len(), bundled.rows().len()), (4, 12));
    assert!(mixed.rows().len() < 12 && !bundled.stderr.contains("note"));
}

#[test]
fn a_contradiction_shows_its_rules_and_no_others() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2\nB: 1, 2\n[A] = 1;\n[B] = 2;\n[A] <> 1;\n");
    let run = sandbox.tway("generate m.pict").exits(2).says("3 | [A] = 1").says("5 | [A] <> 1");
    assert!(!run.stderr.contains("[B]") && run.stdout.is_empty());
}

#[test]
fn max_tests_says_what_share_it_reaches() {
    let run = Sandbox::new().tway("generate --levels 3^2 --max-tests 4").exits(0);
    assert_eq!(run.rows().len(), 4);
    run.says(
        "4 tests, covering 44.4% of the combinations (4 of 9); full coverage needs at least 9",
    );
}

#[test]
fn the_shards_are_the_suite_dealt_out() {
    let sandbox = Sandbox::new();
    let whole = sandbox.tway("generate --levels 4^5 --effort fast");
    for part in 1..=3 {
        let shard = sandbox.tway(&format!(
            "generate --levels 4^5 --effort fast --shard {part}/3 --threads {part}"
        ));
        let dealt: Vec<_> = whole.rows().into_iter().skip(part - 1).step_by(3).collect();
        assert_eq!(shard.rows(), dealt);
        shard.says(&format!("shard {part}/3 has {}", dealt.len()));
    }
    sandbox.tway("generate --levels 2^2 --shard 6/6").exits(0).says("shard 6/6 has 0");
    sandbox.tway("generate --levels 4^5 --shard 1/3 --time 1s").refuses("would leave gaps");
}

#[test]
fn atlbo_reports_its_evaluations_and_shares() {
    let sandbox = Sandbox::new();
    sandbox
        .tway(
            "generate --levels 3^5 --algorithm atlbo --population 10 --iterations 5 --stats s.json",
        )
        .exits(0);
    let stats = sandbox.json("s.json");
    let share = |name: &str| stats[name].as_f64().unwrap();
    assert!((share("explore_share") + share("exploit_share") - 1.0).abs() < 1e-9);
    assert!(stats["evaluations"].as_u64().unwrap() >= 10);
    sandbox.tway("generate --levels 3^5 --population 10").refuses("need --algorithm atlbo");
}

#[test]
fn picts_separators_and_case_rule_are_options() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "Size: 1,5; 2,5\nsize: a|b\n");
    let run =
        sandbox.tway("generate m.pict --separator ; --alias-separator + --case-sensitive").exits(0);
    assert_eq!(BTreeSet::from_iter(run.rows()), BTreeSet::from(["1,5\ta|b", "2,5\ta|b"]));
}

#[test]
fn a_job_past_the_limits_is_refused() {
    Sandbox::new().tway("generate --levels 10^1000 -t 6").refuses("too many");
}

#[test]
fn a_step_that_was_cut_short_is_named() {
    let sandbox = Sandbox::new();
    sandbox
        .tway("generate --levels 3^5 --time 0 --stats s.json")
        .exits(0)
        .says("note: the time was up");
    assert_eq!(sandbox.json("s.json")["shortcuts"], serde_json::json!(["no_time_to_shrink"]));
    let groups = "--group 2:1,2 ".repeat(101);
    let run = sandbox.tway_with_input(&format!("verify --levels 2^2 - {groups}"), "P1,P2\n0,0\n");
    run.exits(1).says("only the first 100 groups");
}
