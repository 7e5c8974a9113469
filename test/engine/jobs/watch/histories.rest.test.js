require('../../../support/histories/poll').testPollHistories('rest');
