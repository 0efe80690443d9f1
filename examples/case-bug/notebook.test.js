const { describeEachPlatform } = require('heapfs/jest');
const { Notebook } = require(process.env.FIXED ? './fixed-notebook' : './notebook');

const files = { notes: { 'todo.md': '# todo\nBuy milk', 'ideas.md': '# ideas\n' } };

describeEachPlatform('Notebook', { files }, (disk) => {
  test('renames a note', () => {
    new Notebook('notes').rename('todo', 'shopping');
    expect(disk).toHaveFile('notes/shopping.md', '# shopping\nBuy milk');
    expect(disk).not.toHaveFile('notes/todo.md');
  });

  test('gives a title a capital', () => {
    const notebook = new Notebook('notes');
    notebook.rename('todo', 'Todo');
    expect(disk).toHaveFile('notes/Todo.md', '# Todo\nBuy milk');
    expect(notebook.titles()).toContain('Todo');
  });
});
