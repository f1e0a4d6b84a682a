//! The HTML report in a real browser. Each test appends a script to a report, which works the page
//! and leaves what it saw in the document that Chromium prints.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Sandbox;

fn chromium() -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut candidates =
        std::env::split_paths(&path).flat_map(|folder| names.map(|name| folder.join(name)));
    let found = candidates.find(|candidate| candidate.is_file());
    if found.is_none() {
        assert!(std::env::var_os("TWAY_REQUIRE_BROWSER").is_none(), "chromium is not on PATH");
        // Unlike `eprintln!`, this gets past the test harness.
        let warning =
            b"\nSKIPPED: the HTML report is NOT tested, because chromium is not on PATH\n";
        std::io::stderr().write_all(warning).unwrap();
    }
    found
}

/// What `script`, the body of a function, returns in the sandbox's `r.html`.
fn evaluate(sandbox: &Sandbox, script: &str) -> Option<Value> {
    let mut command = assert_cmd::Command::new(chromium()?);
    let driver = include_str!("../fixtures/driver.js");
    let probe = format!("<script>{{ {driver}\nreport(() => {{ {script} }}); }}</script></body>");
    let watch =
        "<head><script>var errors = []; onerror = (message) => errors.push(message);</script>";
    sandbox.write(
        "probe.html",
        sandbox.read("r.html").replace("</body>", &probe).replacen("<head>", watch, 1),
    );

    command.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    command.args(["--disable-quic", "--disable-component-update", "--disable-sync", "--dump-dom"]);
    command.arg(format!("--user-data-dir={}", sandbox.path("profile").display()));
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&sandbox.path("probe.html").metadata().unwrap()) == 0 {
        // Chromium refuses to start as root otherwise.
        command.arg("--no-sandbox");
    }
    let output =
        command.arg(sandbox.path("probe.html")).timeout(Duration::from_secs(120)).output().unwrap();
    let dom = String::from_utf8(output.stdout).unwrap();
    let seen = dom.split_once("<body>").and_then(|(_, rest)| rest.split_once("</body>"));
    let (seen, _) = seen.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    let seen: Value = serde_json::from_str(seen.trim()).unwrap();
    assert_eq!(seen["errors"], json!([]));
    Some(seen["result"].clone())
}

#[test]
fn a_report_of_verify_sorts_filters_and_explains() {
    let sandbox = Sandbox::new();
    sandbox
        .tway("verify examples/checkout.pict examples/checkout-tests.csv --report r.html")
        .exits(1);
    let script = r##"
        const ids = () => texts("#suite tbody td:last-child").join(" ");
        const seen = { all: ids(), note: texts("#suite .reason")[0], rules: texts("#impossible code").length };
        clickHeading("Items"); clickHeading("Items"); seen.sorted = ids();
        enter("#filter", "os = WINDOWS, chro"); seen.filtered = ids();
        enter("#filter", ""); enter("#kind", "invalid"); seen.invalid = ids();
        enter("#curve-tests", 1); seen.curve = texts("#curve-reading")[0];
        for (const key of ["ArrowUp", "ArrowLeft"]) press("#map", key, true);
        press("#map", "ArrowRight"); seen.pair = texts("#map-reading")[0];
        const paper = () => getComputedStyle(document.body).backgroundColor;
        const before = paper(); find("#theme").click(); seen.themed = paper() !== before;
        return seen;"##;
    let Some(seen) = evaluate(&sandbox, script) else { return };
    assert_eq!(seen["all"], "T1 T2 T3 T4 T5 T6");
    assert_eq!(seen["sorted"], "T3 T2 T5 T1 T4 T6");
    assert_eq!([&seen["filtered"], &seen["invalid"]], ["T1 T6", "T3 T4"]);
    assert!(seen["note"].as_str().unwrap().starts_with("breaks line 9: IF [Browser]"));
    // The four rules alone, and two of them together for Invoice with Pickup.
    assert_eq!(seen["rules"], 6);
    assert_eq!(seen["curve"], "The first test covers 9.4% of the combinations.");
    assert_eq!(seen["pair"], "OS × Browser: 3 of 10 pairs covered by test 5; 2 more impossible.");
    assert_eq!(seen["themed"], true);
}

#[test]
fn markup_in_a_model_stays_text() {
    let sandbox = Sandbox::new();
    let values = [
        "</script><script>errors.push(1)</script>",
        "<!--<script>",
        "$(x) &amp; \"q\" {data}",
        "=1+1",
    ];
    let name = "<img src=x onerror=errors.push(2)>";
    sandbox.write(
        "m&lt;.csv",
        format!(
            "{name},B\n{}\n",
            values.map(|v| format!("\"{}\",b", v.replace('"', "\"\""))).join("\n")
        ),
    );
    sandbox.tway("generate 'm&lt;.csv' --algorithm atlbo --report r.html").exits(0);
    let script = r##"return {
        title: texts("h1")[0], name: texts("#suite thead th")[2], images: document.images.length,
        values: texts("#suite tbody td:nth-child(3)").sort(), search: find("#search").innerText,
    };"##;
    let Some(seen) = evaluate(&sandbox, script) else { return };
    let mut sorted = values;
    sorted.sort_unstable();
    assert_eq!((&seen["values"], &seen["images"]), (&json!(sorted), &json!(0)));
    assert_eq!([&seen["title"], &seen["name"]], ["Tests for m&lt;.csv", name]);
    assert!(seen["search"].as_str().unwrap().contains("% of the steps explored"));
}

#[test]
fn a_large_suite_keeps_the_document_small() {
    let sandbox = Sandbox::new();
    sandbox.tway("generate --levels '100^2 2^198' --effort fast --report r.html -o s.tsv").exits(0);
    let script = r##"
        const seen = { cells: texts("#suite td").length, painted: find("#map").height };
        find("#next").click(); seen.second = texts("#shown")[0];
        enter("#filter", "P1=7, P2=42"); seen.found = texts("#shown")[0];
        return seen;"##;
    let Some(seen) = evaluate(&sandbox, script) else { return };
    assert!(seen["cells"].as_u64().unwrap() < 6000 && seen["painted"].as_u64().unwrap() > 200);
    assert_eq!(seen["second"], "Showing 26–50 of 10,000.");
    assert_eq!(seen["found"], "Showing 1–1 of 1.");
}

#[test]
fn the_map_shows_the_covered_parameters() {
    let sandbox = Sandbox::new();
    sandbox.tway("generate --levels '2 3 4 5' --cover 2,4 --report r.html").exits(0);
    let script = r##"
        press("#map", "ArrowRight");
        return { pair: texts("#map-reading")[0], note: texts("#map-note")[0] };"##;
    let Some(seen) = evaluate(&sandbox, script) else { return };
    assert_eq!(seen["pair"], "P2 × P4: 15 of 15 pairs covered by test 15.");
    assert_eq!(seen["note"], "The map shows only the covered parameters.");
}
