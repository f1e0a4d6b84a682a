//! What all subcommands share, and those that describe the command itself.

use super::support::phones;
use crate::support::Sandbox;

const SUBCOMMANDS: [&str; 8] =
    ["generate", "verify", "check", "run", "locate", "pict", "completions", "man"];

#[test]
fn help_and_version_are_printed() {
    let sandbox = Sandbox::new();
    for flag in ["--version", "-V"] {
        sandbox.tway(flag).exits(0).prints(concat!("tway ", env!("CARGO_PKG_VERSION")));
    }
    for flag in ["--help", "-h", "help"] {
        SUBCOMMANDS.into_iter().fold(sandbox.tway(flag).exits(0), |run, name| run.prints(name));
    }
    for name in SUBCOMMANDS {
        for arguments in [format!("{name} --help"), format!("{name} -h"), format!("help {name}")] {
            sandbox.tway(&arguments).exits(0).prints(&format!("tway {name}"));
        }
    }
}

#[test]
fn quiet_drops_the_summary_and_keeps_the_errors() {
    let sandbox = Sandbox::new();
    let loud = sandbox.tway("generate --levels 2").exits(0);
    assert!(!loud.stderr.contains('\x1b'), "NO_COLOR is set");
    for arguments in
        ["-q generate --levels 2", "generate --levels 2 -q", "generate --levels 2 --quiet"]
    {
        let quiet = sandbox.tway(arguments).exits(0);
        assert!(quiet.stdout == loud.stdout && quiet.stderr.len() < loud.stderr.len());
    }
    sandbox.tway("-q generate absent.pict").refuses("absent.pict");
}

#[test]
fn bad_usage_input_or_output_exits_with_2() {
    let sandbox = phones();
    sandbox.write("broken.pict", "A: 1, 2\nB: 1, 2\nIF [A] = 1 THEN;\n");
    sandbox.write("contradictory.pict", "A: 1, 2\nB: 1, 2\n[A] = 1;\n[A] = 2;\n");
    for arguments in [
        "no-such-subcommand",
        "generate",
        "generate m.pict --no-such-flag",
        "generate broken.pict",
        "generate contradictory.pict",
        "generate --levels 10^1000 -t 60",
        "generate m.pict -o absent/s.tsv",
        "generate m.pict -o m.pict",
        "generate m.pict --shard 1/2 --time 1s",
        "verify m.pict absent.tsv",
        "check broken.pict",
        "locate m.pict absent.tsv",
        "run m.pict -- ./absent-program",
    ] {
        let run = sandbox.tway(arguments);
        assert_eq!(run.code, Some(2), "{arguments}");
        assert!(run.stdout.is_empty() && !run.stderr.is_empty(), "{arguments}");
    }
}

#[test]
fn completions_exist_for_five_shells() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        sandbox.tway(&format!("completions {shell}")).exits(0).prints("min-coverage");
    }
}

#[test]
fn manual_pages_are_printed_or_written() {
    let sandbox = Sandbox::new();
    sandbox.tway("man").exits(0).prints(".TH tway 1");
    sandbox.tway("man verify").exits(0).prints(".TH tway-verify 1");
    sandbox.tway("man --into pages").exits(0);
    assert!(sandbox.read("pages/tway.1").contains(".TH"));
    for name in SUBCOMMANDS {
        assert!(sandbox.read(&format!("pages/tway-{name}.1")).contains(".TH"));
    }
}
