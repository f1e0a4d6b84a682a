//! DIMACS and CASA. For CASA, what follows the first `;` is the constraints file.
#![no_main]

use tway_formats::{ModelFormat, ModelReader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    tway_fuzz::read_as(&[Some(ModelFormat::Dimacs)], bytes);
    if let Some(split) = bytes.iter().position(|&byte| byte == b';') {
        let model = std::env::temp_dir().join(format!("tway-fuzz-{}.model", std::process::id()));
        let constraints = model.with_extension("constraints");
        std::fs::write(&model, &bytes[..split]).unwrap();
        std::fs::write(&constraints, &bytes[split + 1..]).unwrap();
        tway_fuzz::check_model(ModelReader::new().format(ModelFormat::Casa).read_path(&model));
        std::fs::remove_file(model).and_then(|()| std::fs::remove_file(constraints)).unwrap();
    }
});
