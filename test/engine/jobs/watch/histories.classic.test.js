require('../../../support/histories/poll').testPollHistories('classic');
