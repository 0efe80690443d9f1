require('fs-extra');
