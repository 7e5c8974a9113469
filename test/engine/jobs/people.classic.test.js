require('../../support/histories/people').testPeopleHistories('classic');
