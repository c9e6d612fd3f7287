import { loadDashboard } from '@/server/dashboard.data';
import { Dashboard } from '@/tasks/components/dashboard';

export default async function DashboardPage() {
  const { name, email, workspace, firstPage } = await loadDashboard();
  return (
    <>
      <div className="heading">
        <h1>{workspace.orgId ? 'Team tasks' : 'Personal tasks'}</h1>
        <p>{[...new Set([name, email])].filter(Boolean).join(' · ')}</p>
      </div>
      {/* The key gives each workspace a fresh state. */}
      <Dashboard
        key={workspace.orgId ?? workspace.me.id}
        workspace={workspace}
        firstPage={firstPage}
      />
    </>
  );
}
