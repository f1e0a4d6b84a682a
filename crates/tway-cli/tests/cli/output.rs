use crate::support::Sandbox;

/// A search that would outlast the test, so that an error shows that the path was checked first.
const ENDLESS: &str = "generate --levels 6^30 --time 1h";

#[test]
fn the_extension_picks_the_format_and_every_format_verifies() {
    let sandbox = Sandbox::new();
    for (name, start) in
        [("s.tsv", "OS\t"), ("s.CSV", "OS,"), ("s.json", "{"), ("s.xlsx", "PK"), ("s.txt", "OS\t")]
    {
        let run = sandbox.tway(&format!("generate examples/checkout.pict --effort fast -o {name}"));
        assert_eq!(run.exits(0).stdout, "");
        assert!(std::fs::read(sandbox.path(name)).unwrap().starts_with(start.as_bytes()), "{name}");
        sandbox.tway(&format!("verify examples/checkout.pict {name}")).exits(0);
    }
    sandbox.tway("generate --levels 2^2 -o s.json --format csv").exits(0);
    assert!(sandbox.read("s.json").starts_with("P1,P2"));
    sandbox.tway("generate --levels 2^2 -o s.xls").refuses("no suites as .xls");
}

#[test]
fn a_formula_in_csv_is_warned_of_or_made_safe() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: =1+1\nB: b\n");
    sandbox.tway("generate m.pict --format csv").exits(0).prints("\n=1+1,b").says("safe-csv");
    let safe = sandbox.tway("generate m.pict --format safe-csv").exits(0).prints("'=1+1");
    assert!(!safe.stderr.contains("warning"));
}

#[test]
fn paths_are_checked_before_the_search() {
    let sandbox = Sandbox::new();
    for option in ["-o", "--stats", "--report"] {
        sandbox
            .tway(&format!("{ENDLESS} {option} absent/s.tsv"))
            .refuses("its folder does not exist");
        sandbox.tway(&format!("{ENDLESS} {option} examples")).refuses("it names a folder");
    }
    sandbox.tway(&format!("{ENDLESS} --stats -")).refuses("where the suite goes");
    sandbox.tway(&format!("{ENDLESS} --stats x --report ./x")).refuses("where the statistics go");
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
fn no_output_replaces_a_model() {
    let sandbox = Sandbox::new();
    let model = sandbox.read("examples/gaming.pict");
    for option in ["-o", "--stats", "--report"] {
        let arguments =
            format!("generate examples/gaming.pict {option} examples/../examples/gaming.pict");
        sandbox.tway(&arguments).refuses("it is also the model");
    }
    sandbox.tway("generate --levels 2^2 -o examples/gaming.pict").refuses("looks like a model");
    assert_eq!(sandbox.read("examples/gaming.pict"), model);
}

#[test]
fn a_read_only_file_is_left_alone() {
    let sandbox = Sandbox::new();
    let path = sandbox.write("s.tsv", "old").path("s.tsv");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    sandbox.tway(&format!("{ENDLESS} -o s.tsv")).refuses("it is read-only");
}

#[test]
fn a_closed_pipe_ends_quietly_and_keeps_the_verdict() {
    let sandbox = Sandbox::new();
    sandbox.write("s.tsv", "P1\tP2\n0\t0\n");
    for (arguments, code) in [
        ("generate --levels 9^2", 0),
        ("generate --levels 9^2 --format json", 0),
        ("generate --levels 9^2 --format xlsx", 0),
        ("generate --levels 200^2 --format csv", 0),
        ("verify --levels 9^2 s.tsv", 1),
        ("verify --levels 99^2 s.tsv --format json", 1),
        ("check --levels 9^2", 0),
        ("completions bash", 0),
        ("man", 0),
        ("--help", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(arguments).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(code), &b""[..]),
            "{arguments}"
        );
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_full_disk_leaves_the_old_file_whole_and_no_other() {
        let sandbox = Sandbox::new();
        sandbox.write("s.tsv", "old");
        sandbox
            .shell("ulimit -f 1; tway generate --levels 99^2 -o s.tsv")
            .refuses("cannot write s.tsv");
        assert_eq!((sandbox.read("s.tsv"), sandbox.files()), ("old".into(), vec!["s.tsv".into()]));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_full_device_is_an_error() {
        let sandbox = Sandbox::new();
        sandbox
            .shell("tway generate --levels 2^2 > /dev/full")
            .refuses("cannot write standard output");
        sandbox.shell("tway generate --levels 2^2 2> /dev/full").exits(0).prints("P1");
    }

    #[test]
    fn a_link_stays_a_link_even_if_it_leads_nowhere_yet() {
        let sandbox = Sandbox::new();
        symlink("examples/real.tsv", sandbox.path("link.tsv")).unwrap();
        for (levels, lines) in [("2^2", 5), ("3^2", 10)] {
            sandbox.tway(&format!("generate --levels {levels} -o link.tsv")).exits(0);
            assert!(sandbox.path("link.tsv").is_symlink());
            assert_eq!(sandbox.read("examples/real.tsv").lines().count(), lines);
        }
        symlink("examples/gaming.pict", sandbox.path("model.tsv")).unwrap();
        sandbox.tway("generate examples/gaming.pict -o model.tsv").refuses("it is also the model");
        symlink("loop", sandbox.path("loop")).unwrap();
        sandbox.tway("generate --levels 2^2 -o loop").refuses("cannot write loop");
    }

    #[test]
    fn permissions_are_kept_or_follow_the_umask() {
        let sandbox = Sandbox::new();
        let mode = || sandbox.path("s.tsv").metadata().unwrap().permissions().mode() & 0o777;
        sandbox.shell("umask 027; tway generate --levels 2^2 -o s.tsv").exits(0);
        assert_eq!(mode(), 0o640);
        sandbox.shell("chmod 604 s.tsv; tway generate --levels 2^2 -o s.tsv").exits(0);
        assert_eq!(mode(), 0o604);
    }

    #[test]
    fn pipes_and_open_files_are_written_in_place() {
        let sandbox = Sandbox::new();
        let line = "mkfifo p; cat p & tway generate --levels 2^2 -o p; wait; test -p p";
        assert_eq!(sandbox.shell(line).exits(0).rows().len(), 4);
        sandbox
            .shell("echo first > log; tway generate --levels 2^2 -o /dev/stdout >> log")
            .exits(0);
        assert!(sandbox.read("log").starts_with("first\nP1\tP2\n"));
    }
}
