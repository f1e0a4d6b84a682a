use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::support::{Run, Sandbox};

fn press_ctrl_c(child: &Child) {
    assert!(
        Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap().success()
    );
}

#[test]
fn ctrl_c_writes_the_best_suite_so_far() {
    let sandbox = Sandbox::new();
    // How long the first suite takes depends on the machine, so wait longer until there is one.
    for patience in (0..6).map(|round| Duration::from_millis(300 << round)) {
        let mut command =
            sandbox.command("generate --levels 6^12 --time 1h -o s.tsv --stats s.json");
        let child = command.stderr(Stdio::piped()).spawn().unwrap();
        sleep(patience);
        press_ctrl_c(&child);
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

#[test]
fn a_second_ctrl_c_ends_at_once() {
    // The suite is larger than a pipe holds, so the command is stuck once it starts to print.
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.command("generate --levels 400^2").stdout(Stdio::piped()).spawn().unwrap();
    let mut suite = BufReader::new(child.stdout.take().unwrap());
    suite.read_line(&mut String::new()).unwrap();
    press_ctrl_c(&child);
    sleep(Duration::from_millis(200));
    assert!(child.try_wait().unwrap().is_none(), "the first Ctrl-C cut the suite short");
    press_ctrl_c(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(suite.read_to_end(&mut Vec::new()).unwrap() < 400 * 400 * 4);
}
