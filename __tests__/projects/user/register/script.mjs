import fs from 'node:fs';

fs.appendFileSync('assets/greeting.txt', 'more');
fs.writeFileSync('a\nb', '');
fs.mkdirSync('coverage/passed', { recursive: true });
process.on('exit', () => fs.rmSync('src/save.cjs'));
