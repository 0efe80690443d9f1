module.exports = () => JSON.parse('{');
//# sourceMappingURL=mapped.cjs.map
