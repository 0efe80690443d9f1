require('./registered.cjs')(test);
