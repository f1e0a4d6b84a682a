//! Readers and writers for models and suites.
