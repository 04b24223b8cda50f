// Stands in for node:child_process in the bundle. commander loads it, which takes time, for a feature that we do not use.
module.exports = {};
