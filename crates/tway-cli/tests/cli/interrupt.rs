use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::support::{Run, Sandbox};

fn send(signal: &str, child: &Child) {
    assert!(
        Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap().success()
    );
}

#[test]
fn ctrl_c_and_termination_write_the_best_suite_so_far() {
    ["-INT", "-TERM"].into_iter().for_each(interrupt_a_search);
}

fn interrupt_a_search(signal: &str) {
    let sandbox = Sandbox::new();
    // How long the first suite takes depends on the machine, so wait longer until there is one.
    for patience in (0..6).map(|round| Duration::from_millis(300 << round)) {
        let mut command =
            sandbox.command("generate --levels 6^12 --time 1h -o s.tsv --stats s.json");
        let child = command.stderr(Stdio::piped()).spawn().unwrap();
        sleep(patience);
        send(signal, &child);
        let run = Run::from(child.wait_with_output().unwrap());
        if sandbox.path("s.tsv").exists() {
            run.exits(130).says("interrupted; the best so far: ");
            sandbox.tway("verify --levels 6^12 s.tsv").exits(0);
            assert_eq!(sandbox.json("s.json")["interrupted"], true);
            return;
        }
    }
    panic!("no interruption left a suite");
}

/// A command that is stuck in printing, because its suite is larger than a pipe holds.
fn stuck_in_printing(sandbox: &Sandbox) -> (Child, impl BufRead + use<>) {
    let mut command = sandbox.command("generate --levels 400^2 --quiet");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut suite = BufReader::new(child.stdout.take().unwrap());
    suite.read_line(&mut String::new()).unwrap();
    (child, suite)
}

#[test]
fn one_interrupt_that_arrives_twice_does_not_cut_the_suite_short() {
    let sandbox = Sandbox::new();
    let (mut child, suite) = stuck_in_printing(&sandbox);
    sandbox.shell(&format!("for i in 1 2 3 4 5 6 7 8; do kill -INT {}; done", child.id())).exits(0);
    assert_eq!(suite.lines().count(), 400 * 400);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_second_signal_ends_at_once() {
    ["-INT", "-TERM"].into_iter().for_each(interrupt_until_the_end);
}

fn interrupt_until_the_end(signal: &str) {
    let sandbox = Sandbox::new();
    let (mut child, suite) = stuck_in_printing(&sandbox);
    // On a busy machine two presses may reach the handler together, and count as one.
    for _ in 0..20 {
        send(signal, &child);
        sleep(Duration::from_millis(400));
        if let Some(status) = child.try_wait().unwrap() {
            assert_eq!(status.code(), Some(130));
            assert!(suite.lines().count() < 400 * 400);
            return;
        }
    }
    child.kill().unwrap();
    panic!("the command outlived every signal: {:?}", child.wait());
}
