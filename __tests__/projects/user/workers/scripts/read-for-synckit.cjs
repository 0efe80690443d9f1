const fs = require('node:fs/promises');

require('synckit').runAsWorker((file) => fs.readFile(file, 'utf8'));
