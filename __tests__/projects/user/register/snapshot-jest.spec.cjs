test('a new snapshot', () => expect('stored').toMatchSnapshot());
