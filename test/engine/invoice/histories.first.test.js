require('../../support/audit/suite').auditHistories(20311);
