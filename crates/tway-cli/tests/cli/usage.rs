use crate::support::Sandbox;

#[test]
fn bad_usage_exits_with_2_and_names_the_cause() {
    let sandbox = Sandbox::new();
    for (arguments, message) in [
        ("", "Usage: tway"),
        ("generate", "<MODEL>"),
        ("generate absent.pict", "absent.pict"),
        ("generate examples/gaming.pict --levels 2^2", "cannot be used with"),
        ("generate --levels 2^x", "`2^x` is not a level"),
        ("generate --levels 2^2 -t 0", "--strength"),
        ("generate --levels 2^2 --time soon", "such as 500ms"),
        ("generate --levels 2^2 --shard 0/2", "I from 1 to N"),
        ("generate --levels 2^2 --format xml", "possible values: tsv"),
        ("generate examples/gaming.pict --encoding klingon", "klingon"),
        ("generate examples/gaming.pict --model-format dimacs", "gaming.pict"),
        ("verify examples/gaming.pict", "<MODEL>"),
        ("man nothing", "no subcommand `nothing`"),
    ] {
        sandbox.tway(arguments).refuses(message);
    }
}

#[test]
fn completions_know_the_flags_and_their_choices() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        sandbox.tway(&format!("completions {shell}")).exits(0).prints("min-coverage");
    }
    sandbox.tway("completions bash").prints("safe-csv");
}

#[test]
fn there_is_a_manual_page_for_each_subcommand() {
    let sandbox = Sandbox::new();
    sandbox.tway("man").exits(0).prints(".TH tway 1").prints(r"tway\-generate(1)");
    sandbox.tway("man verify").exits(0).prints(".TH tway-verify 1").prints(r"\-\-min\-coverage");
    sandbox.tway("man --into man1").exits(0);
    assert!(sandbox.read("man1/tway-generate.1").contains(r"\-\-extend"));
}

#[test]
fn a_count_of_zero_is_refused_in_plain_words() {
    for command in ["generate -t 0", "generate --max-tests 0", "locate r.csv --next 0"] {
        Sandbox::new().tway(&format!("{command} --levels 2")).refuses("must be at least 1");
    }
}
