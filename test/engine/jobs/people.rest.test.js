require('../../support/histories/people').testPeopleHistories('rest');
